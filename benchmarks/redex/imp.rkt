#lang racket/base
;; The loop workload in Redex, with the same big-step rules as the spec.
;; usage: racket imp.rkt < program

(require racket/match
         redex/reduction-semantics)

(define-language Imp
  (a ::= n x (add a a) (sub a a))
  (p ::= (assign x a) (seq p p) (while a p))
  (M ::= ((x n) ...))
  (n ::= integer)
  (x ::= variable-not-otherwise-mentioned))

(define-metafunction Imp
  [(value M n) n]
  [(value (_ ... (x n) _ ...) x) n]
  [(value M x) 0]
  [(value M (add a_1 a_2)) ,(+ (term (value M a_1)) (term (value M a_2)))]
  [(value M (sub a_1 a_2)) ,(- (term (value M a_1)) (term (value M a_2)))])

(define-metafunction Imp
  [(store (any_1 ... (x _) any_2 ...) x n) (any_1 ... (x n) any_2 ...)]
  [(store (any ...) x n) (any ... (x n))])

(define-judgment-form Imp
  #:mode (changes I I O)
  [(changes (assign x a) M (store M x (value M a)))]
  [(changes p_1 M_0 M_1) (changes p_2 M_1 M_2)
   -------------------------------
   (changes (seq p_1 p_2) M_0 M_2)]
  [(where n (value M_0 a))
   (side-condition ,(not (zero? (term n))))
   (changes p M_0 M_1)
   (changes (while a p) M_1 M_2)
   -----------------------------
   (changes (while a p) M_0 M_2)]
  [(where 0 (value M a))
   -------------------------
   (changes (while a p) M M)])

(module+ main
  (define program (read))
  (match-define (list memory) (judgment-holds (changes ,program () M) M))
  (for ([cell (in-list memory)])
    (printf "~a ↦ ~a, " (car cell) (cadr cell)))
  (displayln "∅"))
