#lang racket/base
;; A calculus with curried list constants, in the manner of the Redex benchmark's stlc model.
;; It is the peer of a spec named lists.language; lists.json plants that spec's faults here, by name.

(require redex/reduction-semantics)

(define-language Lists
  (e ::= (λ x T e) (e e) c x)
  (c ::= Cons Nil Hd Tl Plus natural)
  (T ::= Int List (T -> T))
  (v ::= (λ x T e) c (Plus v) (Cons v) ((Cons v) v))
  (E ::= hole (E e) (v E))
  (Γ ::= · (x T Γ))
  (x y ::= variable-not-otherwise-mentioned))

(define-metafunction Lists
  [(constant-type Cons) (Int -> (List -> List))]
  [(constant-type Nil) List]
  [(constant-type Hd) (List -> Int)]
  [(constant-type Tl) (List -> List)]
  [(constant-type Plus) (Int -> (Int -> Int))]
  [(constant-type natural) Int])

(define-metafunction Lists
  [(find (x T Γ) x) T]
  [(find (y T Γ) x) (find Γ x)]
  [(find · x) #f])

(define-metafunction Lists
  [(put x v x) v]
  [(put x v (λ x T e)) (λ x T e)]
  [(put x v (λ y T e)) (λ y T (put x v e))]
  [(put x v (e_1 e_2)) ((put x v e_1) (put x v e_2))]
  [(put x v e) e])

(define steps
  (reduction-relation
   Lists
   (==> ((λ x T e) v) (put x v e))
   (==> (Hd ((Cons v_1) v_2)) v_1)
   (==> (Tl ((Cons v_1) v_2)) v_2)
   (==> ((Plus natural_1) natural_2) ,(+ (term natural_1) (term natural_2)))
   (--> (in-hole E (Hd Nil)) "Error")
   (--> (in-hole E (Tl Nil)) "Error")
   with
   [(--> (in-hole E redex) (in-hole E result)) (==> redex result)]))

(define-judgment-form Lists
  #:mode (types I I O)
  [(types Γ c (constant-type c))]
  [(where T (find Γ x))
   -------------
   (types Γ x T)]
  [(types (x T_1 Γ) e T_2)
   ----------------------------------
   (types Γ (λ x T_1 e) (T_1 -> T_2))]
  [(types Γ e_1 (T_1 -> T_2)) (types Γ e_2 T_1)
   -----------------------
   (types Γ (e_1 e_2) T_2)])

(module+ main
  (require racket/match "hunt.rkt")
  (define typed-term (generate-term Lists #:satisfying (types · e T)))
  (hunt #:ad-hoc (generate-term Lists e)
        #:enumeration (generate-term Lists e #:i-th)
        #:derivation (λ (depth) (match (typed-term depth) [(list _ _ found _) found] [#f #f]))
        #:type-of (λ (found) (match (judgment-holds (types · ,found T) T) [(list type) type] ['() #f]))
        #:value? (redex-match? Lists v)
        #:next-terms (λ (found) (apply-reduction-relation steps found))
        #:error? string?))
