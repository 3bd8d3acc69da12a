"""The paper's experiments on its four hosts, and ours on the tightness and cost of the bounds."""
