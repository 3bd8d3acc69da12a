# Checks every proof, then that no theorem or lemma rests on an assumption.
# Needs Debian's coq and libcoq-mathcomp-ssreflect.
BUILD := ../../../build/coq
SOURCES := $(wildcard *.v */*.v */*/*.v)
COPIES := $(SOURCES:%=$(BUILD)/%)
COQC := coqc -q -w -notation-overridden -Q . KPlex
STATEMENTS := sed -nE 's/^ *(Theorem|Lemma|Corollary|Fact|Remark) +([A-Za-z0-9_]+).*/\2/p' $(SOURCES)

.PHONY: check tools
.SECONDARY: $(COPIES)
.DELETE_ON_ERROR:

# One Print Assumptions on the tuple of all statements reports what any of them assumes.
check: $(COPIES:.v=.vo)
	@! grep -nwE 'Admitted|admit|Abort|Axioms?|Parameters?|Conjecture' $(SOURCES)
	@{ echo 'From KPlex Require Import $(notdir $(SOURCES:.v=)). Definition everything := (tt'; \
	   $(STATEMENTS) | sed 's/^/, @/'; \
	   echo '). Print Assumptions everything.'; } > $(BUILD)/Assumptions.v
	@cd $(BUILD) && $(COQC) Assumptions.v > assumptions.txt; status=$$?; cat assumptions.txt; \
	  test $$status = 0 && test "$$(cat assumptions.txt)" = 'Closed under the global context'
	@echo "$$($(STATEMENTS) | wc -l) theorems and lemmas checked; none rests on an assumption."

tools:
	@command -v coqc > /dev/null || { \
	  echo "Coq is missing: apt-get install coq libcoq-mathcomp-ssreflect" >&2; exit 1; }

# Coq writes beside its input, so it works on copies.
$(BUILD)/%.v: %.v | tools
	@mkdir -p $(@D) && cp $< $@

$(BUILD)/%.vo: $(BUILD)/%.v
	cd $(BUILD) && $(COQC) $*.v

# Coq's own words and arrays are compiled again from their source. Its library hides their code
# from the optimizer, which would make a call of every addition.
$(BUILD)/kplex-check: $(BUILD)/checker/Extract.vo checker/kplex_check.ml
	@mkdir -p $(BUILD)/ocaml
	cp $(BUILD)/proved.ml checker/kplex_check.ml \
	  $(addprefix $(shell ocamlfind query coq-core.kernel)/,uint63.ml parray.ml) $(BUILD)/ocaml
	cd $(BUILD)/ocaml && ocamlfind ocamlopt -inline 100 -w -a -package coq-core.vm,unix \
	  -linkpkg uint63.ml parray.ml proved.ml kplex_check.ml -o ../kplex-check

$(BUILD)/order.mk: $(COPIES)
	@coqdep -Q $(BUILD) KPlex $^ > $@

include $(BUILD)/order.mk
include bounds/rules.mk
