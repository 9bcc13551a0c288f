"""A certificate as a theorem for the proof assistant Coq.

optimum.py    which certificates are covered, and what they claim
rules.py      the certificate's scheme, as a lottery of rules that toss no coins
coins.py      how one rule's coins are tossed beforehand
witness.py    what Coq's checker is given
spelling.py   numbers, lists and labels, as Coq reads them
text.py       the file
running.py    `coqc` on that file

Only this file is loaded for the other formats, and for the help.
"""

NAME = "coq"
MEANING = "a certificate's optimum under fixed or random, as a theorem with its proof, for the proof assistant Coq"
