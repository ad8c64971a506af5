; Answer: unsat. The two leaves always move in opposite directions.
;
; Is some allowed weighting herdable?
; sat: yes, and a model holds weights that work. unsat: no.
; This is the textbook encoding.
;
; The network is undirected.
; node 0: "a", leader
; node 1: "b"
; node 2: "c"
(set-logic QF_NRA)
(declare-const w0 Real) ; weight of "a" -- "b"
(assert (> w0 0))
(declare-const w1 Real) ; weight of "a" -- "c"
(assert (< w1 0))
; The columns are those of R = [B AB ... A^(n-1)B].
; x<l>_<k>_<v> is entry v of A^k times leader l's column of B.
; u<j> multiplies column j, and the sum is positive at each target.
(declare-const u0 Real)
(declare-const u1 Real)
(declare-const u2 Real)
(assert (> (+ u0 (* u2 (+ (* w0 w0) (* w1 w1)))) 0))
(assert (> (* u1 w0) 0))
(assert (> (* u1 w1) 0))
(check-sat)
