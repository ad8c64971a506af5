"""The SMT encodings, each with its decoding. Nothing else imports a solver."""
