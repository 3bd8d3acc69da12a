# `make bounds` extracts Executable.v into the program that tests/property/test_coq_parts.py runs.
BOUNDS_BUILD := $(BUILD)/bounds

.PHONY: bounds
bounds: $(BUILD)/kplex-bounds

# It waits for Instances.vo, so that there is no program without its proofs.
$(BOUNDS_BUILD)/extracted.ml: bounds/extraction.coq $(BOUNDS_BUILD)/Instances.vo
	cp $< $(@D)/ExtractBounds.v
	cd $(@D) && coqc -q -w -notation-overridden -Q .. KPlex ExtractBounds.v

$(BUILD)/kplex-bounds: bounds/driver.ml $(BOUNDS_BUILD)/extracted.ml
	cp $< $(BOUNDS_BUILD)
	cd $(BOUNDS_BUILD) && ocamlopt extracted.mli extracted.ml driver.ml -o ../$(@F)
