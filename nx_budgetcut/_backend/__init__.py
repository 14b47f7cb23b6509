"""The NetworkX backend. NetworkX imports `info` at start-up, so this package stays empty."""
