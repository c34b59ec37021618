//! Having bytecode heed the flag `occurs_check`, also where it is running already.
//!
//! The quick handlers bind without looking at the flag. So those that can close a cycle are replaced
//! by their general instances, in the whole process. Other engines get the same answers from these.

use super::dispatch::Handler;
use super::instructions::{
    GetList, GetStructure, GetValueX, GetValueY, HANDLERS, MERGED, Opcode, UnifyList,
    UnifyStructure, UnifyValueX, UnifyValueY,
};

const GENERAL: [(Opcode, Handler); 8] = [
    (Opcode::GetValueX, GetValueX::handle_rare),
    (Opcode::GetValueY, GetValueY::handle_rare),
    (Opcode::GetList, GetList::handle_rare),
    (Opcode::GetStructure, GetStructure::handle_rare),
    (Opcode::UnifyValueX, UnifyValueX::handle_rare),
    (Opcode::UnifyValueY, UnifyValueY::handle_rare),
    (Opcode::UnifyList, UnifyList::handle_rare),
    (Opcode::UnifyStructure, UnifyStructure::handle_rare),
];

pub(super) fn heed_occurs_check() {
    for (opcode, handler) in GENERAL {
        HANDLERS[opcode as usize].set(handler);
    }
    // The later parts of a merged instruction have kept their own opcodes.
    for &(merged, parts) in MERGED {
        if GENERAL.iter().any(|(opcode, _)| parts.contains(opcode)) {
            HANDLERS[merged as usize].set(HANDLERS[parts[0] as usize].get());
        }
    }
}
