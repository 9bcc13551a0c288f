"""What a certificate is said to prove: its claim, and the words of the sentence."""
