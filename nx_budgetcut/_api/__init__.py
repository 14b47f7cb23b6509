"""The public functions, one to a module: arguments in, result out."""
