//! The instructions of bytecode: for each its operands, its parts and its meaning.
//!
//! The parts are the [typed instructions](crate::instructions) that the meaning is composed of, and
//! give it its effects. In a meaning `m` is the machine, `s` the structure whose arguments are being
//! read or written, and `next` the address after the instruction. `Ok` goes on there.

use super::arithmetic::{ADD, MULTIPLY, SUBTRACT, apply, apply_any, compare, on_small};
use super::control::{self, Position, fail_unless, unify, unify_constant};
use super::dispatch::{self, HandlerSlot, Rest};
#[cfg(debug_assertions)]
use super::effects::Observed;
use super::generate::{Encoding, Exit, Step, bytecode, jump, rarely, require, select};
use super::hash::Hash;
use super::operands::{Constant, Label, Structure, X, Y, address_in, unbound, write};
use super::selection;
use crate::arith::Relation;
use crate::arith::inline::InlineFunction;
use crate::database::{Address, Clause, EarlyBindings, MISSING, Predicate, Reach};
use crate::instructions::{Instruction, TypeTest};
use crate::interpreter::constructs::{SOFT_BRANCH, SUCCEED};
use crate::machine::{Effects, Machine, Point};
use crate::template::{Template, Word};
use crate::term::{Cell, Functor, Tag, Tags};

bytecode! {
    |m, s, next|

    // Matching a register.

    /// Gives a variable its first value.
    GetVariableX<V = X> | GetVariableY<V = Y> (variable: V, register: X) [] {
        variable.set(m, register.get(m))
    }
    /// Unifies a variable that has a value.
    GetValueX<V = X> | GetValueY<V = Y> (variable: V, register: X) [Unify] {
        unify::<QUICK>(m, variable.get(m), register.get(m))
    }
    /// Unifies an atom or a small integer.
    GetConstant(register: X, constant: Cell) [UnifyConstant] {
        unify_constant::<QUICK>(m, register.get(m), constant)
    }
    /// Starts to unify a list cell.
    GetList(register: X) [IsList Bind + ALLOCATES FAILS] {
        s.enter::<QUICK>(m, register.get(m), None)
    }
    /// Starts to unify a structure.
    GetStructure(register: X, functor: Functor) [HasFunctor Bind + ALLOCATES FAILS] {
        s.enter::<QUICK>(m, register.get(m), Some(functor))
    }
    /// Unifies a ground term of the clause.
    GetTerm(register: X, template: *const Template, term: Word) [Unify + ALLOCATES] {
        fail_unless((*template).unify_ground(m, term, register.get(m)))
    }

    // Matching the next argument of a structure.

    /// Gives a variable its first value.
    UnifyVariableX<V = X> | UnifyVariableY<V = Y> (variable: V) [Unbound] {
        variable.set(m, if s.is_writing() { unbound(s.advance_writing()) } else { s.read() })
    }
    /// Unifies a variable that has a value.
    UnifyValueX<V = X> | UnifyValueY<V = Y> (variable: V) [Fill Unify] {
        let value = variable.get(m);
        if s.is_writing() { write(s.advance_writing(), value) } else { unify::<QUICK>(m, value, s.read()) }
    }
    /// Unifies an atom or a small integer.
    UnifyConstant(constant: Cell) [Fill UnifyConstant] {
        match s.is_writing() {
            true => write(s.advance_writing(), constant),
            false => unify_constant::<QUICK>(m, s.read(), constant),
        }
    }
    /// Passes a variable that is not used.
    UnifyVoid() [Unbound] {
        if s.is_writing() { _ = unbound(s.advance_writing()) } else { _ = s.advance(1) }
        Ok(())
    }
    /// Passes several.
    UnifyVoids(count: u32) [Unbound] {
        match s.is_writing() {
            true => (0..count).for_each(|_| _ = unbound(s.advance_writing())),
            false => _ = s.advance(count as usize),
        }
        Ok(())
    }
    /// Goes into a list cell.
    UnifyList() [IsList Fill Bind + ALLOCATES FAILS] { s.descend::<QUICK>(m, None) }
    /// Goes into a structure.
    UnifyStructure(functor: Functor) [HasFunctor Fill Bind + ALLOCATES FAILS] {
        s.descend::<QUICK>(m, Some(functor))
    }
    /// Notes where to go on after an argument that is not the last.
    SaveStructure(register: X) [] { register.set(m, s.save()) }
    /// Goes on there.
    RestoreStructure(register: X) [] {
        *s = Structure::restored(register.get(m));
        Ok(())
    }

    // Loading a register.

    /// A new variable.
    PutVariableX(register: X) [Fresh] {
        let variable = m.fresh();
        register.set(m, variable)
    }
    /// A new variable, which the frame keeps.
    PutVariableY(slot: Y, register: X) [Fresh SetSlot] {
        let variable = m.fresh();
        slot.set(m, variable)?;
        register.set(m, variable)
    }
    /// A variable of the frame.
    PutValue(slot: Y, register: X) [Slot] { register.set(m, slot.get(m)) }
    /// An atom or a small integer.
    PutConstant(register: X, constant: Cell) [] { register.set(m, constant) }
    /// A list cell that takes so many words with all that is inside it. They are set next.
    PutList(register: X, words: u32) [+ ALLOCATES] {
        let built = s.start(m, None, words as usize);
        register.set(m, built)
    }
    /// The same for a structure.
    PutStructure(register: X, words: u32, functor: Functor) [+ ALLOCATES] {
        let built = s.start(m, Some(functor), words as usize);
        register.set(m, built)
    }
    /// A copy of a ground term of the clause.
    PutTerm(register: X, template: *const Template, term: Word) [+ ALLOCATES] {
        let built = (*template).build_ground(m, term);
        register.set(m, built)
    }
    /// Raises an error unless so many words fit on the heap.
    Reserve(words: u32) [+ THROWS] {
        m.reserve(words as usize).map_err(|exception| Exit::Jump(control::throw(m, exception)))
    }

    // Setting the next word of a new term.

    /// A new variable.
    SetVariableX<V = X> | SetVariableY<V = Y> (variable: V) [Unbound] { variable.set(m, unbound(s.advance(1))) }
    /// A variable that has a value.
    SetValueX<V = X> | SetValueY<V = Y> (variable: V) [Fill] { write(s.advance(1), variable.get(m)) }
    /// A variable that is not used.
    SetVoid() [Unbound] {
        unbound(s.advance(1));
        Ok(())
    }
    /// Several of them.
    SetVoids(count: u32) [Unbound] {
        (0..count).for_each(|_| _ = unbound(s.advance(1)));
        Ok(())
    }
    /// A constant or a functor.
    SetConstant(word: Cell) [Fill] { write(s.advance(1), word) }
    /// A pointer to a later word.
    SetPointer(tag: Tag, distance: u32) [Fill] {
        let place = s.advance(1);
        write(place, Cell::pointer(tag, place.add(distance as usize)))
    }
    /// A run of the clause's words among which is no variable.
    SetWords(start: u32, count: u32, template: *const Template) [Fill] {
        (*template).copy_ground(start as usize..(start + count) as usize, s.advance(count as usize));
        Ok(())
    }

    // Arithmetic. Whatever is not the common case goes to `general`.

    /// `+`.
    AddX<R = X> | AddConstant<R = Constant> (left: X, result: X, general: Label, right: R) [NewInt Float] {
        let operands = [left.value(m), right.value(m)];
        let sum = apply::<QUICK>(m, Cell::small_sum, ADD, operands)?;
        result.set(m, sum.ok_or(general.exit(next))?)
    }
    /// `-`.
    SubtractX<R = X> | SubtractConstant<R = Constant> (left: X, result: X, general: Label, right: R) [NewInt Float] {
        let operands = [left.value(m), right.value(m)];
        let difference = apply::<QUICK>(m, Cell::small_difference, SUBTRACT, operands)?;
        result.set(m, difference.ok_or(general.exit(next))?)
    }
    /// `*`.
    MultiplyX<R = X> | MultiplyConstant<R = Constant> (left: X, result: X, general: Label, right: R) [NewInt Float] {
        let operands = [left.value(m), right.value(m)];
        let product = apply::<QUICK>(m, Cell::small_product, MULTIPLY, operands)?;
        result.set(m, product.ok_or(general.exit(next))?)
    }
    /// Another function that gives an integer for integers. One with one operand is given that twice.
    ApplyX<R = X> | ApplyConstant<R = Constant> (left: X, result: X, general: Label, right: R, function: &'static InlineFunction) [NewInt Float] {
        let operands = [left.value(m), right.value(m)];
        let on_small = |left, right| on_small(function, left, right);
        let value = apply::<QUICK>(m, on_small, function, operands)?;
        result.set(m, value.ok_or(general.exit(next))?)
    }
    /// Any other function.
    ApplyAny(left: X, result: X, general: Label, right: X, function: &'static InlineFunction) [IsIso NewInt Float] {
        let value = apply_any(m, function, left.value(m), right.value(m));
        result.set(m, value.ok_or(general.exit(next))?)
    }
    /// Goes to `otherwise` unless two numbers are in a relation.
    CompareX<R = X> | CompareConstant<R = Constant> (left: X, relation: Relation, general: Label, otherwise: Label, right: R) [] {
        let order = compare::<QUICK>(left.value(m), right.value(m))?;
        otherwise.unless(relation.holds(order.ok_or(general.exit(next))?), next)
    }

    // Other built-ins. A test goes to `otherwise` if it fails.

    /// A type test that the tag decides.
    TestTag(register: X, tags: Tags, otherwise: Label) [] {
        otherwise.unless(tags.has(register.value(m)), next)
    }
    /// Any other type test, given the tags that may pass and an atom that does not.
    TestType(register: X, tags: Tags, test: TypeTest, otherwise: Label, except: Cell) [] {
        let term = register.value(m);
        if term.tag() == Tag::Blob {
            rarely::<QUICK>()?;
            return otherwise.unless(test.holds(term), next);
        }
        otherwise.unless(tags.has(term) && term != except, next)
    }
    /// `==/2` and `\==/2`.
    TestIdenticalX<R = X> | TestIdenticalConstant<R = Constant> (left: X, wanted: bool, otherwise: Label, right: R) [SameAtOnce Same] {
        let (left, right) = (left.value(m), right.value(m));
        let same = if QUICK { left.is_same_at_once(right).ok_or(Exit::Rare)? } else { m.same(left, right) };
        otherwise.unless(same == wanted, next)
    }
    /// Goes to `otherwise` unless two terms are in a relation of the standard order.
    TestOrder(left: X, right: X, relation: Relation, otherwise: Label) [Order] {
        otherwise.unless(relation.holds(m.order(left.value(m), right.value(m))), next)
    }
    /// `compare/3` with a new variable for the order.
    Order(left: X, right: X, result: X) [OrderAtom] {
        let order = m.order_atom(left.value(m), right.value(m));
        result.set(m, order)
    }
    /// `arg/3` with a position that the term has.
    Argument(position: X, term: X, result: X, general: Label) [ArgAt] {
        let position = position.value(m).as_small().filter(|&position| position > 0);
        let found = position.and_then(|position| term.value(m).arg_at(position));
        result.set(m, found.ok_or(general.exit(next))?)
    }
    /// `functor/3` of a term that is there.
    NameAndArity(term: X, name: X, arity: X, general: Label) [NameAndArity] {
        let (its_name, its_arity) = term.value(m).name_and_arity().ok_or(general.exit(next))?;
        name.set(m, its_name)?;
        arity.set(m, Cell::small(its_arity))
    }
    /// Runs a pure built-in that has at most one answer, and keeps the first `registers`.
    Builtin(arguments: [X; 3], registers: u16, position: Position, otherwise: Label, callee: Predicate) [Tick CallBuiltin] {
        let arguments = arguments.map(|argument| argument.get(m));
        otherwise.unless(control::run_builtin(m, callee, arguments, registers, position, next)?, next)
    }

    // Frames and calls.

    /// Pushes a frame.
    Allocate(slots: u16) [PushFrame] {
        m.push_frame(slots.into());
        Ok(())
    }
    /// Goes on in a larger copy of the frame. Choice points may still need the old one as it is.
    Reallocate(kept: u16, slots: u16) [PushFrame] {
        control::copy_frame(m, kept.into(), slots.into());
        Ok(())
    }
    /// Pops the frame.
    Deallocate() [PopFrame] {
        m.pop_frame();
        Ok(())
    }
    /// Calls a predicate, which returns to the next instruction.
    Call(callee: Predicate, point: Point) [ReturnTo CallLinked] {
        m.return_to(control::point_before(next));
        control::call::<QUICK>(m, callee, std::ptr::null())
    }
    /// Calls a predicate as the last goal. It ends so many words into the code of its clause.
    Execute(words: u32, callee: Predicate) [CallLinked] {
        control::call::<QUICK>(m, callee, next.wrapping_sub(words as usize))
    }
    /// Succeeds.
    Proceed() [MustPause Proceed] { jump(control::proceed(m)) }
    /// Backtracks.
    Fail() [Fail Restore PopChoice] { control::backtrack::<QUICK>(m) }
    /// Goes to a label.
    Jump(target: Label) [] { jump(target.from(next)) }
    /// Ends a long run of instructions that do not jump.
    Checkpoint() [] { Err(Exit::Checkpoint) }
    /// Goes to `detour` if goals have been woken.
    Wake(detour: Label) [HasWoken] { require(!m.has_woken(), || detour.exit(next)) }
    /// Runs the woken goals, which return to the next instruction.
    Pause(point: Point) [ReturnTo InterruptReturn] {
        m.return_to(control::point_before(next));
        jump(control::proceed(m))
    }
    /// Runs a clause that is too large to compile, from its terms.
    Solve(clause: *const Clause) [Unify PushFrame Proceed + ALLOCATES THROWS] {
        jump(control::solve_clause(m, &*clause))
    }

    // Choices within a clause.

    /// Pushes a choice point that goes on at `otherwise`, before which stands a point.
    TryElse(otherwise: Label) [ReturnTo PushChoice] {
        m.return_to(control::point_before(otherwise.from(next)));
        m.push_choice(&SUCCEED, []);
        Ok(())
    }
    /// The same for `*->`: it goes on there only if the variable `found` is still unbound.
    TrySoftly(found: X, otherwise: Label) [ReturnTo PushChoice] {
        m.return_to(control::point_before(otherwise.from(next)));
        m.push_choice(&SOFT_BRANCH, [found.get(m)]);
        Ok(())
    }
    /// Ends the condition of `*->`.
    SoftCut(found: X) [PopChoice] {
        m.commit_softly(&SOFT_BRANCH, 0, found.get(m));
        Ok(())
    }
    /// The level of the clause.
    GetLevelX<V = X> | GetLevelY<V = Y> (level: V, is_condition: bool) [OfCondition] {
        let own = Cell::small(m.control.barrier.addr() as i64);
        level.set(m, if is_condition { own.of_condition() } else { own })
    }
    /// Takes back the level of the clause after a detour.
    SetLevel(level: Y) [] {
        m.control.barrier = Machine::choice_at(level.get(m));
        Ok(())
    }
    /// The level of a condition that starts here.
    GetChoiceX<V = X> | GetChoiceY<V = Y> (level: V) [Level OfCondition] {
        level.set(m, m.level().of_condition())
    }
    /// Cuts back to the level of the clause, before any call. It keeps the first `registers`.
    NeckCut(registers: u16) [CutTo] {
        control::cut::<QUICK>(m, Cell::small(m.control.barrier.addr() as i64), registers, next)
    }
    /// Cuts back to a level.
    CutX<V = X> | CutY<V = Y> (level: V, registers: u16) [CutTo] {
        control::cut::<QUICK>(m, level.get(m), registers, next)
    }

    // Clause selection. Each is followed by the addresses that it chooses among.

    /// Switches on the key of an argument, by comparing it with each of a few.
    SwitchOnArgument(register: X, cases: u16) [] {
        selection::compare_keys::<QUICK>(register.settle(m), cases, next)
    }
    /// The same, by a hash table.
    HashArgument(register: X, shift: u8, factor: u64) [] {
        selection::hash_argument::<QUICK>(register.settle(m), Hash { factor, shift }, next)
    }
    /// Loads an argument of a term, to switch on. A variable stands for all that may be inside it.
    Descend(from: X, to: X, argument: u16) [] {
        let term = from.value(m);
        let missing = if term.is_var() { term } else { MISSING };
        to.set(m, term.arguments().get(usize::from(argument)).copied().unwrap_or(missing))
    }
    /// Switches on whether the registers in a set of bits are all unbound.
    SwitchOnUnbound(registers: u32) [] {
        select(address_in(next.add(usize::from(selection::are_unbound(m, registers)))))
    }
    /// Switches on whether the heads may bind an attributed variable.
    SwitchOnWaking(arity: u16, bindings: EarlyBindings) [HasAttvars] {
        if !m.has_attvars {
            return select(address_in(next));
        }
        rarely::<QUICK>()?;
        let may_wake = bindings.reach(&m.a[..arity.into()]) == Reach::Head;
        select(address_in(next.add(may_wake.into())))
    }
    /// Tries clauses in turn. Their list ends in null.
    Try(arity: u16) [PushChoice] { jump(control::try_clauses(m, arity.into(), next)) }
    /// Adds to a decision tree the branch that this call takes from a node.
    Grow(node: u32, definition: Predicate) [] { jump(selection::grow(m, definition, node as usize)) }
    /// Selects clauses by their indexes, where a decision tree has stopped growing.
    Search(definition: Predicate) [PushChoice Unify PushFrame + ALLOCATES THROWS] {
        jump(selection::search(m, definition))
    }

    ; merged:

    // Heads.
    AllocateKeep1 = Allocate + GetVariableY;
    AllocateKeep2 = Allocate + GetVariableY + GetVariableY;
    AllocateKeep3 = Allocate + GetVariableY + GetVariableY + GetVariableY;
    AllocateKeep4 = Allocate + GetVariableY + GetVariableY + GetVariableY + GetVariableY;
    AllocateKeep5 = Allocate + GetVariableY + GetVariableY + GetVariableY + GetVariableY + GetVariableY;
    AllocateLevel = Allocate + GetLevelY;
    AllocateLevelKeep = Allocate + GetLevelY + GetVariableY;
    AllocateLevelKeep2 = Allocate + GetLevelY + GetVariableY + GetVariableY;
    AllocateKeepNewCall = Allocate + GetVariableY + PutVariableY + Call;
    AllocateKeepStructure = Allocate + GetVariableY + GetStructure + UnifyVariableY;
    Keep2 = GetVariableY + GetVariableY;
    Keep4 = GetVariableY + GetVariableY + GetVariableY + GetVariableY;
    GetListXX = GetList + UnifyVariableX + UnifyVariableX;
    GetListXXWake = GetList + UnifyVariableX + UnifyVariableX + Wake;
    GetListXY = GetList + UnifyVariableX + UnifyVariableY;
    GetListYX = GetList + UnifyVariableY + UnifyVariableX;
    GetListYY = GetList + UnifyVariableY + UnifyVariableY;
    GetListVoidX = GetList + UnifyVoid + UnifyVariableX;
    GetListVoidXExecute = GetList + UnifyVoid + UnifyVariableX + Execute;
    GetListConstant = GetList + UnifyConstant;
    GetListValue = GetList + UnifyValueX;
    GetListValueX = GetList + UnifyValueX + UnifyVariableX;
    GetListValueXExecute = GetList + UnifyValueX + UnifyVariableX + Execute;
    GetListOfStructure = GetList + SaveStructure + UnifyStructure;
    GetStructureX = GetStructure + UnifyVariableX;
    GetStructureY = GetStructure + UnifyVariableY;
    GetStructureXX = GetStructure + UnifyVariableX + UnifyVariableX;
    GetStructureXY = GetStructure + UnifyVariableX + UnifyVariableY;
    GetStructureXVoid = GetStructure + UnifyVariableX + UnifyVoid;
    GetStructureXXExecute = GetStructure + UnifyVariableX + UnifyVariableX + Execute;
    GetStructureConstant = GetStructure + UnifyConstant;
    GetStructureVoid = GetStructure + UnifyVoid;
    GetConstant2 = GetConstant + GetConstant;
    GetConstant4 = GetConstant + GetConstant + GetConstant + GetConstant;
    GetConstant2Proceed = GetConstant + GetConstant + Proceed;
    GetValue2 = GetValueX + GetValueX;
    GetConstantProceed = GetConstant + Proceed;
    GetValueProceed = GetValueX + Proceed;
    GetValue2Proceed = GetValueX + GetValueX + Proceed;
    GetConstantValueProceed = GetConstant + GetValueX + Proceed;
    GetValueWake = GetValueX + Wake;
    UnifyListX = UnifyList + UnifyVariableX;
    UnifyInner = SaveStructure + UnifyStructure;
    UnifyXVoid = UnifyVariableX + UnifyVoid;
    UnifyXX = UnifyVariableX + UnifyVariableX;
    UnifyYY = UnifyVariableY + UnifyVariableY;
    UnifyValue2 = UnifyValueX + UnifyValueX;
    UnifyValue2Proceed = UnifyValueX + UnifyValueX + Proceed;
    UnifyValueY2 = UnifyValueY + UnifyValueY;
    UnifyConstant2 = UnifyConstant + UnifyConstant;
    UnifyConstant2Proceed = UnifyConstant + UnifyConstant + Proceed;
    UnifyVoid2 = UnifyVoid + UnifyVoid;
    RestoreX = RestoreStructure + UnifyVariableX;
    UnifyXXRestoreX = UnifyVariableX + UnifyVariableX + RestoreStructure + UnifyVariableX;
    RestoreInner = RestoreStructure + SaveStructure + UnifyStructure;
    RestoreY = RestoreStructure + UnifyVariableY;

    // Selection and guards.
    DescendSwitch = Descend + SwitchOnArgument;
    DescendHash = Descend + HashArgument;
    WakeTestTag = Wake + TestTag;
    WakeCut = Wake + CutY;
    WakePut = Wake + PutValue;
    WakeNeckCut = Wake + NeckCut;
    WakeNeckCutProceed = Wake + NeckCut + Proceed;
    ConstantCutProceed = GetConstant + Wake + NeckCut + Proceed;
    WakeTestTagCut = Wake + TestTag + NeckCut;
    WakeCompare = Wake + CompareX;
    PutCompare = PutValue + CompareX;
    PutIdentical = PutValue + TestIdenticalConstant;
    PutGetValue = PutValue + GetValueY;
    PutGetStructure = PutValue + GetStructure;
    PutSubtract = PutValue + SubtractConstant;
    BuiltinWake = Builtin + Wake;
    WakeVariableBuiltin = Wake + PutVariableX + Builtin;
    ArgumentMove = Argument + GetVariableX;
    ChoiceXTryElse = GetChoiceX + TryElse;
    ChoiceYTryElse = GetChoiceY + TryElse;

    // Calls.
    Put2 = PutValue + PutValue;
    Put3 = PutValue + PutValue + PutValue;
    PutVariable2 = PutVariableX + PutVariableX;
    Move2 = GetVariableX + GetVariableX;
    Move3 = GetVariableX + GetVariableX + GetVariableX;
    PutVariable4 = PutVariableX + PutVariableX + PutVariableX + PutVariableX;
    MoveCall = GetVariableX + Call;
    MoveExecute = GetVariableX + Execute;
    Move2Call = GetVariableX + GetVariableX + Call;
    Move2Execute = GetVariableX + GetVariableX + Execute;
    Move3Execute = GetVariableX + GetVariableX + GetVariableX + Execute;
    Move6Execute = GetVariableX + GetVariableX + GetVariableX + GetVariableX + GetVariableX + GetVariableX + Execute;
    ConstantExecute = PutConstant + Execute;
    VariableExecute = PutVariableX + Execute;
    PutCall = PutValue + Call;
    Put2Call = PutValue + PutValue + Call;
    Put3Call = PutValue + PutValue + PutValue + Call;
    Put4Call = PutValue + PutValue + PutValue + PutValue + Call;
    PutNewCall = PutVariableY + Call;
    PutNew2Call = PutVariableY + PutVariableY + Call;
    NewPutCall = PutVariableY + PutValue + Call;
    NewPut2Call = PutVariableY + PutValue + PutValue + Call;
    New2PutCall = PutVariableY + PutVariableY + PutValue + Call;
    NewConstantCall = PutVariableY + PutConstant + Call;
    PutNew2 = PutVariableY + PutVariableY;
    NewMove = PutVariableY + GetVariableX;
    PutStructureXX = PutStructure + SetValueX + SetValueX;
    PutListY = PutList + SetValueY;
    SetY2 = SetValueY + SetValueY;
    SetX2 = SetValueX + SetValueX;
    LastCall = Deallocate + Execute;
    PutLastCall = PutValue + Deallocate + Execute;
    Put2LastCall = PutValue + PutValue + Deallocate + Execute;
    Put3LastCall = PutValue + PutValue + PutValue + Deallocate + Execute;
    Put4LastCall = PutValue + PutValue + PutValue + PutValue + Deallocate + Execute;
    Put6LastCall = PutValue + PutValue + PutValue + PutValue + PutValue + PutValue + Deallocate + Execute;
    Return = Deallocate + Proceed;
    GetValueReturn = GetValueY + Deallocate + Proceed;
}
