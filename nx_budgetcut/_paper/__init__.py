"""The printed algorithms of Aissi, Mahjoub and Ravi, and recursive random contraction."""
