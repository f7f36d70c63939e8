"""Smiles: functions from strikes to implied volatilities, and what follows from them."""
