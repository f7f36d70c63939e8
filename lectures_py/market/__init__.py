"""Market data: the S&P 500 table, option chains and the densities fitted to them."""
