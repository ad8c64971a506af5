; Answer: sat. From H, the hare model fails when its two self-loops are equal.
;
; Is every allowed weighting herdable?
; unsat: yes. sat: no, and a model holds weights that fail.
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
; y<v> is the obstruction at node v: nonnegative, summing to 1,
; and orthogonal to each column.
(declare-const y0 Real)
(declare-const y1 Real)
(assert (and (>= y0 0) (>= y1 0)))
(assert (= (+ y0 y1) 1))
(assert (= (+ (* y0 (- 1)) y1) 0))
(assert (= (+ (* y0 w1) y1) 0))
(check-sat)
