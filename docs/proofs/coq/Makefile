# Checks the proofs and what they assume, and builds the two programs that are extracted from them.
PACKAGES := coq libcoq-mathcomp-ssreflect libcoq-core-ocaml-dev
BUILD := ../../../build/coq
MATHEMATICS := $(wildcard *.v bounds/*.v)
SOURCES := $(MATHEMATICS) $(wildcard checker/*.v checker/*/*.v)
COPIES := $(SOURCES:%=$(BUILD)/%)
COQC := coqc -q -w -notation-overridden -Q . KPlex
STATEMENTS := sed -nE 's/^ *(Theorem|Lemma|Corollary|Fact|Remark) +([A-Za-z0-9_]+).*/\2/p' $(MATHEMATICS)

.PHONY: check checker packages tools
.SECONDARY: $(COPIES)
.DELETE_ON_ERROR:

check: $(COPIES:.v=.vo) $(BUILD)/mathematics.assumed $(BUILD)/checker.assumed
	@! grep -nwE 'Admitted|admit|Abort|Axioms?|Parameters?|Conjecture|Extract (Inlined|Constant|Inductive)' $(SOURCES)
	@echo "$$($(STATEMENTS) | wc -l) theorems and lemmas of the mathematics rest on no assumption."
	@echo "check_sound rests only on Coq's own words and arrays."

checker: $(BUILD)/kplex-check

packages:
	@echo $(PACKAGES)

tools:
	@{ command -v coqc && ocamlfind query coq-core.vm; } > /dev/null || { \
	  echo "Coq is missing: apt-get install $(PACKAGES)" >&2; exit 1; }

# Coq writes beside its input, so it works on copies.
$(BUILD)/%.v: %.v | tools
	@mkdir -p $(@D) && cp $< $@

$(BUILD)/%.vo: $(BUILD)/%.v
	cd $(BUILD) && $(COQC) $*.v

# One Print Assumptions on the tuple of all statements reports what any of them assumes.
$(BUILD)/mathematics.assumed: $(MATHEMATICS:%.v=$(BUILD)/%.vo)
	@{ echo 'From KPlex Require Import $(notdir $(MATHEMATICS:.v=)). Definition everything := (tt'; \
	   $(STATEMENTS) | sed 's/^/, @/'; \
	   echo '). Print Assumptions everything.'; } > $(BUILD)/AssumedByMathematics.v
	cd $(BUILD) && $(COQC) AssumedByMathematics.v > $(@F)
	@test "$$(cat $@)" = 'Closed under the global context' || { cat $@; exit 1; }

# The type is stated again, so that the theorem is known to be of what Extract.v extracts.
$(BUILD)/checker.assumed: $(BUILD)/checker/soundness/Sound.vo
	@echo 'From KPlex Require Statement Check Sound.' \
	  'Definition it : Statement.sound Check.check := Sound.check_sound.' \
	  'Print Assumptions it.' > $(BUILD)/AssumedByChecker.v
	cd $(BUILD) && $(COQC) AssumedByChecker.v > $(@F)
	@grep -qx 'Axioms:' $@ && ! grep -vE '^(Axioms:$$| |(PrimInt63|Uint63|PArray)\.)' $@

# Coq's own words and arrays are compiled again from their source. Its library hides their code
# from the optimizer, which would make a call of every addition.
$(BUILD)/kplex-check: $(BUILD)/checker/Extract.vo $(BUILD)/checker.assumed checker/kplex_check.ml
	@mkdir -p $(BUILD)/ocaml
	cp $(BUILD)/proved.ml checker/kplex_check.ml \
	  $(addprefix $(shell ocamlfind query coq-core.kernel)/,uint63.ml parray.ml) $(BUILD)/ocaml
	cd $(BUILD)/ocaml && ocamlfind ocamlopt -inline 100 -w -a -package coq-core.vm,unix \
	  -linkpkg uint63.ml parray.ml proved.ml kplex_check.ml -o ../kplex-check

$(BUILD)/order.mk: $(COPIES)
	@coqdep -Q $(BUILD) KPlex $^ > $@

ifneq ($(MAKECMDGOALS),packages)
include $(BUILD)/order.mk
endif
include bounds/rules.mk
