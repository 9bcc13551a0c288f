"""Tests of the software. The paper is checked in `proofs`."""
