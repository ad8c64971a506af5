; Answer: sat. V and P each herd the hare model at every weighting, and H does not.
;
; Does some single candidate herd the network at every allowed weighting?
; sat: yes, each one whose lead<v> is true in a model. unsat: no.
;
; The network is directed.
; node 0: "V", candidate
; node 1: "P", candidate
; node 2: "H", candidate
(set-logic NRA)
; edge 0: "V" -> "V"
; edge 1: "P" -> "P"
; edge 2: "V" -> "H"
; edge 3: "H" -> "V"
; edge 4: "H" -> "P"
; edge 5: "P" -> "H"
; lead<v> says that node v herds the network alone, at every weighting.
; w<k> is the weight of edge k, and t<k> its square. y<v> is an obstruction's entry at node v.
; The columns are the coefficients in s of adj(sI - A22) A21, the followers' response to
; each leader, without factors that cannot vanish. Leaders need no row: their inputs move them.
(declare-const lead0 Bool)
(declare-const lead1 Bool)
(declare-const lead2 Bool)
(assert (or lead0 lead1 lead2))
; Leader "V", by the adjugate encoding.
; "P" -> "P" is scaled to -1, which changes no answer.
; "V" -> "H" is scaled to 1, which changes no answer.
; "H" -> "P" is scaled to 1, which changes no answer.
(assert (=> lead0 (forall ((y1 Real) (y2 Real))
  (not (and
    (and (>= y1 0) (>= y2 0))
    (= (+ y1 y2) 1)
    (= y2 0)
    (= (+ y1 y2) 0)
  )))))
; Leader "P", by the adjugate encoding.
; "V" -> "V" is scaled to -1, which changes no answer.
; "H" -> "V" is scaled to -1, which changes no answer.
; "P" -> "H" is scaled to -1, which changes no answer.
(assert (=> lead1 (forall ((y0 Real) (y2 Real))
  (not (and
    (and (>= y0 0) (>= y2 0))
    (= (+ y0 y2) 1)
    (= (* y2 (- 1)) 0)
    (= (+ y0 (* y2 (- 1))) 0)
  )))))
; Leader "H", by the adjugate encoding.
; "V" -> "V" is scaled to -1, which changes no answer.
; "H" -> "V" is scaled to -1, which changes no answer.
; "H" -> "P" is scaled to 1, which changes no answer.
(assert (=> lead2 (forall ((w1 Real) (y0 Real) (y1 Real))
  (not (and
    (< w1 0)
    (and (>= y0 0) (>= y1 0))
    (= (+ y0 y1) 1)
    (= (+ (* y0 (- 1)) y1) 0)
    (= (+ (* y0 w1) y1) 0)
  )))))
(check-sat)
