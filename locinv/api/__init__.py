"""One call for each thing that an analyst asks, built from the layers below."""
