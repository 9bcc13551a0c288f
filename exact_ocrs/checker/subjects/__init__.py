"""One module or package for each `subject`. To add one, give it a function `verified_sentence(certificate)`.

That function must read every key, reject what is not proved, and return the sentence that says what is.
"""
