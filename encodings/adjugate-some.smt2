; Answer: sat. From H, the hare model is herdable when its two self-loops differ.
;
; Is some allowed weighting herdable?
; sat: yes, and a model holds weights that work. unsat: no.
; This is the adjugate encoding.
;
; The network is directed.
; node 0: "V"
; node 1: "P"
; node 2: "H", leader
(set-logic QF_NRA)
(declare-const w1 Real) ; weight of "P" -> "P"
(assert (< w1 0))
; "V" -> "V" is scaled to -1, which changes no answer.
; "H" -> "V" is scaled to -1, which changes no answer.
; "H" -> "P" is scaled to 1, which changes no answer.
; The columns are the coefficients in s of adj(sI - A22) A21, the followers' response to
; each leader, without factors that cannot vanish. Leaders need no row: their inputs move them.
; u<j> multiplies column j, and the sum is positive at each target.
(declare-const u0 Real)
(declare-const u1 Real)
(assert (> (+ (* u0 (- 1)) (* u1 w1)) 0))
(assert (> (+ u0 u1) 0))
(check-sat)
