"""Branch and cut on a linear relaxation, which is strong where groups anchor the parts."""
