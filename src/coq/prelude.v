From Coq Require Import Bool Eqdep_dec Lia List ZArith ZifyBool.
Import ListNotations.

(** * Int has 64 bits, and wraps *)

Definition wrap (z : Z) : Z := ((z + 9223372036854775808) mod 18446744073709551616 - 9223372036854775808)%Z.

Record Int := Build_Int { signed : Z; is_wrapped : (wrap signed =? signed)%Z = true }.

Lemma wrap_differs z : exists k, wrap z = (z + k * 18446744073709551616)%Z.
Proof.
  exists (- ((z + 9223372036854775808) / 18446744073709551616))%Z. unfold wrap. rewrite Z.mod_eq; lia.
Qed.

Lemma wrap_same a b k : a = (b + k * 18446744073709551616)%Z -> wrap a = wrap b.
Proof. intros ->. unfold wrap. rewrite Z.add_shuffle0, Z_mod_plus_full. reflexivity. Qed.

Lemma wrap_wrap z : (wrap (wrap z) =? wrap z)%Z = true.
Proof. apply Z.eqb_eq. destruct (wrap_differs z) as [k E]. exact (wrap_same _ _ k E). Qed.

Definition int (z : Z) : Int := Build_Int (wrap z) (wrap_wrap z).
Definition int_add (a b : Int) := int (signed a + signed b).
Definition int_sub (a b : Int) := int (signed a - signed b).
Definition int_mul (a b : Int) := int (signed a * signed b).
Definition int_opp (a : Int) := int (- signed a).
Definition int_quot (a b : Int) := int (Z.quot (signed a) (signed b)).
Definition int_rem (a b : Int) := int (Z.rem (signed a) (signed b)).
Definition int_div (a b : Int) := int (Z.div (signed a) (signed b)).
Definition int_mod (a b : Int) := int (Z.modulo (signed a) (signed b)).

Declare Scope int_scope.
Bind Scope int_scope with Int.
Arguments signed _%int_scope : simpl never.
Infix "+" := int_add : int_scope.
Infix "-" := int_sub : int_scope.
Infix "*" := int_mul : int_scope.

Lemma signed_injective a b : signed a = signed b -> a = b.
Proof. destruct a, b. unfold signed. intros <-. f_equal. apply UIP_dec, bool_dec. Qed.

Lemma int_signed a : int (signed a) = a.
Proof. apply signed_injective, Z.eqb_eq, is_wrapped. Qed.

Lemma int_morphism :
  ring_morph (int 0) (int 1) int_add int_mul int_sub int_opp eq 0%Z 1%Z Z.add Z.mul Z.sub Z.opp
             (fun a b => (wrap a =? wrap b)%Z) int.
Proof.
  split; try reflexivity; intros; apply signed_injective; try (apply Z.eqb_eq; assumption);
    symmetry; unfold int_add, int_sub, int_mul, int_opp, int, signed;
    destruct (wrap_differs x) as [i ->]; try destruct (wrap_differs y) as [j ->].
  - apply (wrap_same _ _ (i + j)). ring.
  - apply (wrap_same _ _ (i - j)). ring.
  - apply (wrap_same _ _ (x * j + y * i + i * j * 18446744073709551616)). ring.
  - apply (wrap_same _ _ (- i)). ring.
Qed.

Lemma int_ring : ring_theory (int 0) (int 1) int_add int_mul int_sub int_opp eq.
Proof.
  destruct int_morphism as [_ _ Add Sub Mul Opp _].
  split; intros; repeat match goal with a : Int |- _ => rewrite <- (int_signed a); generalize (signed a); clear a end;
    intros; repeat rewrite <- ?Add, <- ?Sub, <- ?Mul, <- ?Opp; f_equal; ring.
Qed.

Ltac int_constant t :=
  lazymatch t with
  | int ?z => lazymatch isZcst z with true => z | _ => constr:(NotConstant) end
  | _ => constr:(NotConstant)
  end.
Add Ring int_ring : int_ring (morphism int_morphism, constants [int_constant]).

(** * The memory model: a memory sets finitely many registers *)

Notation Reg := Z (only parsing).
Notation first := 0%Z (only parsing).
Notation next r := (r + 1)%Z (only parsing).

Section Memory.
  Context {V : Type}.
  Open Scope Z_scope.

  Fixpoint cells_find (r : Reg) (l : list (Reg * V)) : option V :=
    match l with [] => None | (s, v) :: t => if r =? s then Some v else cells_find r t end.
  Definition cells_all (p : Reg -> bool) (l : list (Reg * V)) := forallb (fun c => p (fst c)) l.
  Fixpoint cells_sorted (l : list (Reg * V)) : bool :=
    match l with [] => true | (r, _) :: t => cells_all (Z.ltb r) t && cells_sorted t end.
  Fixpoint cells_update (r : Reg) (o : option V) (l : list (Reg * V)) :=
    let here t := match o with Some v => (r, v) :: t | None => t end in
    match l with
    | [] => here []
    | (s, v) :: t => if s <? r then (s, v) :: cells_update r o t else here (if s =? r then t else l)
    end.

  Record Memory := Build_Memory { memory_cells : list (Reg * V); is_sorted : cells_sorted memory_cells = true }.

  Lemma cells_all_find p l : cells_all p l = true <-> forall r, p r = false -> cells_find r l = None.
  Proof.
    induction l as [|[s v] t IH]; simpl; [tauto|]. rewrite andb_true_iff, IH. split.
    - intros [P T] r R. destruct (Z.eqb_spec r s); [congruence|auto].
    - intros H. split.
      + destruct (p s) eqn:P; [reflexivity|]. apply H in P. rewrite Z.eqb_refl in P. discriminate.
      + intros r R. apply H in R. destruct (r =? s); congruence.
  Qed.

  Lemma cells_sorted_cons r v t :
    cells_sorted ((r, v) :: t) = true <-> (forall s, s <= r -> cells_find s t = None) /\ cells_sorted t = true.
  Proof. simpl. rewrite andb_true_iff, cells_all_find. split; intros [H S]; split; auto; intros; apply H; lia. Qed.

  Ltac compare_registers :=
    repeat (simpl; match goal with |- context [?a =? ?b] => destruct (Z.eqb_spec a b) end); simpl.

  Lemma cells_update_find r o l s :
    cells_sorted l = true -> cells_find s (cells_update r o l) = if s =? r then o else cells_find s l.
  Proof.
    induction l as [|[q v] t IH]; [destruct o; compare_registers; reflexivity|].
    intros [H S]%cells_sorted_cons. simpl. destruct (Z.ltb_spec q r).
    - simpl. rewrite IH by exact S. compare_registers; reflexivity || lia.
    - destruct o; compare_registers; reflexivity || lia || (apply H; lia).
  Qed.

  Lemma cells_update_sorted r o l : cells_sorted l = true -> cells_sorted (cells_update r o l) = true.
  Proof.
    induction l as [|[q v] t IH]; [destruct o; reflexivity|].
    intros L. pose proof L as [H S]%cells_sorted_cons. cbn [cells_update]. destruct (Z.ltb_spec q r).
    - apply cells_sorted_cons. split; [|auto]. intros s B. rewrite cells_update_find by exact S.
      compare_registers; [lia|auto].
    - destruct o, (Z.eqb_spec q r); auto; apply cells_sorted_cons; split; auto; intros s B;
        compare_registers; lia || (apply H; lia).
  Qed.

  Definition memory_update r o m := Build_Memory _ (cells_update_sorted r o _ (is_sorted m)).

  Definition held (r : Reg) (m : Memory) : option V := cells_find r (memory_cells m).
  Definition empty : Memory := Build_Memory [] eq_refl.
  Definition set (r : Reg) (v : V) (m : Memory) : Memory := memory_update r (Some v) m.
  Definition free (r : Reg) (m : Memory) : Memory := memory_update r None m.
  Definition freeFrom (r : Reg) (m : Memory) : bool := cells_all (fun s => s <? r) (memory_cells m).
  Definition below (m m' : Memory) : Prop := forall r v, held r m = Some v -> held r m' = Some v.

  Lemma held_empty r : held r empty = None.
  Proof. reflexivity. Qed.
  Lemma held_set s r v m : held s (set r v m) = if s =? r then Some v else held s m.
  Proof. apply cells_update_find, is_sorted. Qed.
  Lemma held_free s r m : held s (free r m) = if s =? r then None else held s m.
  Proof. apply cells_update_find, is_sorted. Qed.
  Lemma held_freeFrom r m : freeFrom r m = true <-> forall s, r <= s -> held s m = None.
  Proof. unfold freeFrom. rewrite cells_all_find. split; intros H s S; apply H; lia. Qed.

  Lemma below_reflexive m : below m m.
  Proof. intros r v H. exact H. Qed.
  Lemma below_transitive a b c : below a b -> below b c -> below a c.
  Proof. unfold below. auto. Qed.
  Lemma below_at r a b : below a b -> held r a = None \/ held r a = held r b.
  Proof. intros B. destruct (held r a) eqn:E; [right; symmetry|]; auto. Qed.
  Lemma below_everywhere a b : (forall r, held r a = None \/ held r a = held r b) -> below a b.
  Proof. intros H r v E. destruct (H r); congruence. Qed.

  Lemma cells_extensional l : forall k, cells_sorted l = true -> cells_sorted k = true ->
    (forall r, cells_find r l = cells_find r k) -> l = k.
  Proof.
    induction l as [|[r v] l IH]; intros [|[s w] k] L K E; try reflexivity.
    - specialize (E s). revert E. compare_registers; congruence.
    - specialize (E r). revert E. compare_registers; congruence.
    - apply cells_sorted_cons in L as [Hl L], K as [Hk K].
      assert (r = s /\ v = w) as [<- <-].
      { generalize (E r) (E s). compare_registers; try (split; congruence).
        destruct (Z.le_ge_cases r s); [rewrite (Hk r)|rewrite (Hl s)]; assumption || discriminate. }
      f_equal. apply IH; auto. intros q. generalize (E q). compare_registers; [rewrite Hl, Hk by lia|]; auto.
  Qed.

  Lemma below_antisymmetric a b : below a b -> below b a -> a = b.
  Proof.
    intros A B. assert (E : memory_cells a = memory_cells b).
    { apply cells_extensional; try apply is_sorted. intros r.
      destruct (below_at r _ _ A), (below_at r _ _ B); unfold held in *; congruence. }
    clear A B. destruct a, b. simpl in E. destruct E. f_equal. apply UIP_dec, bool_dec.
  Qed.
End Memory.
Arguments Memory V : clear implicits.
Infix "⊑" := below (at level 70).

(** * Strict evaluation *)

(** [Call A] is the type of a file's calls that give an [A]. *)
Inductive Expression (Call : Type -> Type) (A : Type) : Type :=
| Return (value : A)
| Undefined
| Invoke (call : Call A)
| Bind (B : Type) (inner : Expression Call B) (rest : B -> Expression Call A).
Arguments Return {Call A}.
Arguments Undefined {Call A}.
Arguments Invoke {Call A}.
Arguments Bind {Call A B}.
Notation "x <- e ;; k" := (Bind e (fun x => k)) (at level 62, e at next level, right associativity).

Class Equations (Call : Type -> Type) := right_side_of : forall A, Call A -> Expression Call A.

Section Evaluation.
  Context {Call : Type -> Type} {equations : Equations Call}.

  (** The expression gives the value, if the calls give what [calls] says. *)
  Fixpoint gives (calls : forall A, Call A -> A -> Prop) {A} (e : Expression Call A) (v : A) : Prop :=
    match e with
    | Return value => value = v
    | Undefined => False
    | Invoke call => calls A call v
    | Bind inner rest => exists b, gives calls inner b /\ gives calls (rest b) v
    end.

  (** The call gives the value, with calls nested at most so deep. *)
  Fixpoint within (depth : nat) A (call : Call A) (v : A) : Prop :=
    match depth with O => False | S inner => gives (within inner) (right_side_of A call) v end.
  Definition eventually A (call : Call A) (v : A) : Prop := exists depth, within depth A call v.

  Notation "e ⇓ v" := (gives eventually e v) (at level 70).

  (** What a statement says: if the right side is defined, then so is the left, and they are related. *)
  Definition agrees {A} (l r : Expression Call A) := forall v, r ⇓ v -> l ⇓ v.
  Definition is_above {A} (order : A -> A -> Prop) (l r : Expression Call A) :=
    forall v, r ⇓ v -> exists w, l ⇓ w /\ order v w.

  Lemma gives_weaken (p q : forall A, Call A -> A -> Prop) :
    (forall A c v, p A c v -> q A c v) -> forall A (e : Expression Call A) v, gives p e v -> gives q e v.
  Proof. intros W A e. induction e; simpl; auto. intros v (b & I & R). eauto. Qed.

  Lemma within_deeper n : forall k, n <= k -> forall A c v, within n A c v -> within k A c v.
  Proof. induction n; intros [|k] L A c v; simpl; try tauto; [lia|]. apply gives_weaken, IHn. lia. Qed.

  Lemma gives_deeper {n k A} {e : Expression Call A} {v} : n <= k -> gives (within n) e v -> gives (within k) e v.
  Proof. intros L. apply gives_weaken, within_deeper, L. Qed.

  Lemma any_depth {n A} {e : Expression Call A} {v} : gives (within n) e v -> e ⇓ v.
  Proof. apply gives_weaken. intros. exists n. assumption. Qed.

  Lemma some_depth {A} {e : Expression Call A} {v} : e ⇓ v -> exists n, gives (within n) e v.
  Proof.
    revert v. induction e as [| | |A B e IHe k IHk]; simpl; auto; try (exists O; assumption).
    intros v (b & [n I]%IHe & [j R]%IHk). exists (n + j), b. split; eapply gives_deeper; try eassumption; lia.
  Qed.

  Lemma unfolded {A} {c : Call A} {v} : Invoke c ⇓ v -> right_side_of A c ⇓ v.
  Proof. intros [[|n] H]; [destruct H|exact (any_depth H)]. Qed.

  Lemma unfolded_within {n A} {c : Call A} {v} :
    gives (within n) (Invoke c) v -> exists k, k < n /\ gives (within k) (right_side_of A c) v.
  Proof. destruct n; [intros []|]. exists n. auto. Qed.

  Lemma folded {A} (c : Call A) v : right_side_of A c ⇓ v -> Invoke c ⇓ v.
  Proof. intros [n H]%some_depth. exists (S n). exact H. Qed.

  Lemma gives_deterministic (p q : forall A, Call A -> A -> Prop) :
    (forall A c v w, p A c v -> q A c w -> v = w) ->
    forall A (e : Expression Call A) v w, gives p e v -> gives q e w -> v = w.
  Proof.
    intros D A e. induction e as [| | |A B e IHe k IHk]; simpl; try congruence; try tauto; [apply D|].
    intros v w (a & Ea & V) (b & Eb & W). rewrite (IHe a b Ea Eb) in V. exact (IHk b v w V W).
  Qed.

  Lemma deterministic {A} {c : Call A} {v w} : Invoke c ⇓ v -> Invoke c ⇓ w -> v = w.
  Proof.
    intros [n V] [k W]. revert k A c v w V W. induction n; intros [|k] A c; simpl; try tauto.
    apply gives_deterministic, IHn.
  Qed.

  Lemma same_call {A} {c d : Call A} {v} : Invoke c ⇓ v -> c = d -> Invoke d ⇓ v.
  Proof. congruence. Qed.
  Lemma same_value {A} (e : Expression Call A) v w : e ⇓ v -> v = w -> e ⇓ w.
  Proof. congruence. Qed.

  (** Where an item of a list comes from. The premises are the equations of ++, map and >>=. *)

  Definition is_append {B} (append : list B -> list B -> Call (list B)) :=
    forall xs ys, right_side_of _ (append xs ys) =
      match xs with [] => Return ys | x :: t => r <- Invoke (append t ys) ;; Return (x :: r) end.

  Lemma in_append {B} append : @is_append B append ->
    forall {xs ys zs z}, Invoke (append xs ys) ⇓ zs -> In z zs -> In z xs \/ In z ys.
  Proof.
    intros E xs. induction xs as [|x t IH]; intros ys zs z H%unfolded; rewrite E in H.
    - destruct H. auto.
    - destruct H as (r & R & <-). simpl. intros [|I]; [|destruct (IH _ _ _ R I)]; auto.
  Qed.

  Lemma in_map {A B F} (map : F -> list A -> Call (list B)) (apply : F -> A -> Call B) :
    (forall f xs, right_side_of _ (map f xs) =
       match xs with
       | [] => Return []
       | x :: t => y <- Invoke (apply f x) ;; r <- Invoke (map f t) ;; Return (y :: r)
       end) ->
    forall {n f xs zs z}, gives (within n) (Invoke (map f xs)) zs -> In z zs ->
      exists x y, In x xs /\ gives (within n) (Invoke (apply f x)) y /\ z = y.
  Proof.
    intros E n f xs. induction xs as [|x t IH]; intros zs z (k & L & H)%unfolded_within; rewrite E in H;
      apply (gives_deeper (Nat.lt_le_incl _ _ L)) in H.
    - destruct H. intros [].
    - destruct H as (y & Y & r & R & <-). intros [<-|I]; [|destruct (IH _ _ R I) as (a & b & ? & ?)]; simpl; eauto 6.
  Qed.

  Lemma in_bind {A B F} (bind : list A -> F -> Call (list B)) (apply : F -> A -> Call (list B)) append :
    is_append append ->
    (forall xs f, right_side_of _ (bind xs f) =
       match xs with
       | [] => Return []
       | x :: t => ys <- Invoke (apply f x) ;; r <- Invoke (bind t f) ;; Invoke (append ys r)
       end) ->
    forall {n f xs zs z}, gives (within n) (Invoke (bind xs f)) zs -> In z zs ->
      exists x ys, In x xs /\ gives (within n) (Invoke (apply f x)) ys /\ In z ys.
  Proof.
    intros P E n f xs. induction xs as [|x t IH]; intros zs z (k & L & H)%unfolded_within; rewrite E in H;
      apply (gives_deeper (Nat.lt_le_incl _ _ L)) in H.
    - destruct H. intros [].
    - destruct H as (ys & Y & r & R & Z%any_depth). intros [I|I]%(in_append _ P Z);
        [|destruct (IH _ _ R I) as (a & b & ? & ?)]; simpl; eauto 6.
  Qed.
End Evaluation.

Notation "e ⇓ v" := (gives eventually e v) (at level 70).
Notation "e '⇓[' n ] v" := (gives (within n) e v) (at level 70).
Notation "l ≃ r" := (agrees l r) (at level 70).
Notation "l '⊒[' order ] r" := (is_above order l r) (at level 70).

(** * Sizes, for induction, and equality *)

Section Containers.
  Context {A B : Type} (f : A -> nat) (g : B -> nat).
  Fixpoint list_size (l : list A) : nat := match l with [] => 1 | x :: t => 1 + f x + list_size t end.
  Definition option_size (o : option A) : nat := match o with None => 1 | Some x => 1 + f x end.
  Definition sum_size (s : A + B) : nat := match s with inl x => 1 + f x | inr y => 1 + g y end.
  Definition prod_size (p : A * B) : nat := let (x, y) := p in f x + g y.

  Context (d : forall x y : A, {x = y} + {x <> y}) (e : forall x y : B, {x = y} + {x <> y}).
  Definition list_equal : forall x y : list A, {x = y} + {x <> y} := ltac:(decide equality).
  Definition option_equal : forall x y : option A, {x = y} + {x <> y} := ltac:(decide equality).
  Definition sum_equal : forall x y : A + B, {x = y} + {x <> y} := ltac:(decide equality).
  Definition prod_equal : forall x y : A * B, {x = y} + {x <> y} := ltac:(decide equality).
  Definition is_equal x y : bool := if d x y then true else false.

  Lemma is_equal_true x y : is_equal x y = true <-> x = y.
  Proof. unfold is_equal. destruct (d x y); split; congruence. Qed.
  Lemma is_equal_false x y : is_equal x y = false <-> x <> y.
  Proof. unfold is_equal. destruct (d x y); split; congruence. Qed.
End Containers.
Notation no_size := (fun _ => O).

Definition unit_equal : forall x y : unit, {x = y} + {x <> y} := ltac:(decide equality).
Definition comparison_equal : forall x y : comparison, {x = y} + {x <> y} := ltac:(decide equality).
Definition int_equal (a b : Int) : {a = b} + {a <> b}.
Proof. destruct (Z.eq_dec (signed a) (signed b)); [left; apply signed_injective|right]; congruence. Defined.
Definition memory_equal {V} (d : forall x y : V, {x = y} + {x <> y}) (a b : Memory V) : {a = b} + {a <> b}.
Proof.
  destruct (list_equal (prod_equal Z.eq_dec d) (memory_cells a) (memory_cells b)) as [E|]; [left|right; congruence].
  apply below_antisymmetric; unfold below, held; rewrite E; auto.
Defined.

Notation "a == b" := (is_equal int_equal a b) (at level 70) : int_scope.
Notation "a <? b" := (Z.ltb (signed a) (signed b)) (at level 70) : int_scope.

(** * The small steps of a proof. Each sees only the facts that it needs. *)

Lemma named {A} (a : A) : exists b, a = b.
Proof. exists a. reflexivity. Qed.

Tactic Notation "feed" hyp(H) "by" tactic3(proof) :=
  lazymatch type of H with
  | ?P -> _ => let p := fresh in assert (p : P) by proof; specialize (H p); clear p
  end.

(** The first part of a bind gives what this shows, and the second is left. *)
Tactic Notation "step" tactic1(proof) := hnf; eexists; split; [proof|].

Ltac smaller := repeat match goal with H : lt _ _ |- _ => revert H end; clear; simpl; lia.

Ltac equalities :=
  repeat match goal with
         | H : is_equal _ _ _ = true |- _ => apply is_equal_true in H
         | H : is_equal _ _ _ = false |- _ => apply is_equal_false in H
         | |- is_equal _ _ _ = true => apply is_equal_true
         | |- is_equal _ _ _ = false => apply is_equal_false
         end.

Ltac by_congruence := equalities; congruence.

Lemma same_difference {a b c d : Int} :
  a = b -> int_sub c d = int_sub a b \/ int_sub c d = int_sub b a -> c = d.
Proof.
  intros -> H. replace c with (int_add (int_sub c d) d) by ring. destruct H as [-> | ->]; ring.
Qed.

(** Two equations of Int say the same if their sides differ by the same. *)
Ltac by_difference :=
  equalities;
  try lazymatch goal with H : _ <> _ |- _ <> _ => intro; apply H; clear H end;
  lazymatch goal with H : @eq Int _ _ |- _ => apply (same_difference H); first [left; ring | right; ring] end.

Ltac by_arithmetic :=
  equalities;
  repeat match goal with
         | H : @eq Int _ _ |- _ => apply (f_equal signed) in H
         | H : ~ @eq Int ?a ?b |- _ =>
             assert (signed a <> signed b) by (intro; apply H, signed_injective; assumption); clear H
         | |- @eq Int _ _ => apply signed_injective
         | |- ~ @eq Int _ _ => intro
         end;
  repeat match goal with H : _ |- _ => lazymatch type of H with context [signed] => revert H end end;
  repeat match goal with
         | |- context [signed (int ?z)] =>
             lazymatch isZcst z with true => let n := eval vm_compute in (wrap z) in change (signed (int z)) with n end
         end;
  lia.

(** All that is known of memories, for the one register that matters. *)
Ltac at_register r :=
  equalities;
  repeat match goal with
         | H : _ ⊑ _ |- _ => generalize (below_at r _ _ H); clear H
         | H : freeFrom _ _ = true |- _ => generalize (proj1 (held_freeFrom _ _) H r); clear H
         | H : held ?s ?m = ?o |- _ => assert (r = s -> held r m = o) as K by congruence; clear H; revert K
         end;
  repeat rewrite ?held_set, ?held_free, ?held_empty;
  repeat match goal with |- context [(?a =? ?b)%Z] => destruct (Z.eqb_spec a b); try (exfalso; lia) end;
  intros;
  repeat match goal with
         | H : ?P -> _ |- _ => first [ specialize (H ltac:(lia)) | clear H ]
         | H : _ \/ _ |- _ => destruct H
         end;
  first [congruence | left; congruence | right; congruence].

Ltac by_memory :=
  let r := fresh "register" in
  lazymatch goal with
  | |- _ ⊑ _ => apply below_everywhere; intro r; at_register r
  | |- freeFrom _ _ = true => apply held_freeFrom; intros r ?; at_register r
  | |- held ?s _ = _ => at_register s
  end.

Open Scope int_scope.
