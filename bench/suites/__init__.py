"""One benchmark a module: `run(options)` prints its tables, and `METHODS` lists its defaults."""
