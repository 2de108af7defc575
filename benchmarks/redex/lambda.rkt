#lang racket/base
;; The sum, lets and typing workloads in Redex.
;; usage: racket lambda.rkt evaluate|type < term

(require racket/match
         redex/reduction-semantics)

(define-language Lambda
  (e ::= v x (app e e) (add e e) (if e e e))
  (v ::= integer boolean (lam x T e))
  (T ::= Int Bool (T -> T))
  (E ::= hole (app E e) (app v E) (add E e) (add v E) (if E e e))
  (Γ ::= · (x T Γ))
  (x ::= variable-not-otherwise-mentioned))

;; Only closed values are put in. Declaring binding forms instead would have Redex freshen
;; names at every match, for no gain here.
(define-metafunction Lambda
  [(put x v x) v]
  [(put x v (lam x T e)) (lam x T e)]
  [(put x v (lam x_1 T e)) (lam x_1 T (put x v e))]
  [(put x v (any_operator any ...)) (any_operator (put x v any) ...)]
  [(put x v any) any])

(define steps
  (reduction-relation
   Lambda
   (--> (in-hole E (add integer_1 integer_2)) (in-hole E ,(+ (term integer_1) (term integer_2))) "Add")
   (--> (in-hole E (app (lam x T e) v)) (in-hole E (put x v e)) "Call")
   (--> (in-hole E (if #t e_1 e_2)) (in-hole E e_1) "Then")
   (--> (in-hole E (if #f e_1 e_2)) (in-hole E e_2) "Else")))

(define-metafunction Lambda
  [(find (x T Γ) x) T]
  [(find (x_1 T Γ) x) (find Γ x)]
  [(find · x) #f])

(define-judgment-form Lambda
  #:mode (types I I O)
  [(types Γ integer Int)]
  [(types Γ boolean Bool)]
  [(where T (find Γ x))
   -------------
   (types Γ x T)]
  [(types Γ e_1 Int) (types Γ e_2 Int)
   ---------------------------
   (types Γ (add e_1 e_2) Int)]
  [(types Γ e_1 Bool) (types Γ e_2 T) (types Γ e_3 T)
   ----------------------------
   (types Γ (if e_1 e_2 e_3) T)]
  [(types (x T_1 Γ) e T_2)
   ------------------------------------
   (types Γ (lam x T_1 e) (T_1 -> T_2))]
  [(types Γ e_1 (T_1 -> T_2)) (types Γ e_2 T_1)
   ---------------------------
   (types Γ (app e_1 e_2) T_2)])

;; apply-reduction-relation* would also keep every term to look for cycles.
(define (evaluate program)
  (match (apply-reduction-relation steps program)
    ['() program]
    [(list next) (evaluate next)]))

(define (type-of program)
  (match (judgment-holds (types · ,program T) T)
    [(list type) type]))

(module+ main
  (displayln (match (current-command-line-arguments)
               [(vector "evaluate") (evaluate (read))]
               [(vector "type") (type-of (read))])))
