"""A full house on ordinary 802.11ad: what each seat gets when the audience shares the APs."""
