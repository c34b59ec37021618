//! Formatted and redirected output.

use prolog_rt_core::interface::{builtins, name_of};
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::stream::{self, Direction, Sink, Streams, output_stream};
use prolog_rt_core::term::{Cell, known};

use crate::format::{format, format_to_sink};

builtins! {
    /// Writes Template, which takes no arguments.
    ext semidet Stream "format"(In) =>
        |m, [template]: [Cell; 1]| format_current(m, [template, Cell::NIL]);
    /// Writes Arguments as Template directs.
    ext semidet Calls "format"(In, In) => format_current;
    /// As format/2, to a stream or to a term such as `atom(A)`, `string(S)` or `codes(C, Tail)`.
    ext semidet Calls "format"(Any, In, In) => format_to;
    /// Runs Goal once with its output going to Sink, which is as in format/3.
    ext semidet Calls "with_output_to"(Any, Any) => with_output_to;
}

fn format_current(m: &mut Context, [template, arguments]: [Cell; 2]) -> Outcome {
    let id = output_stream(m, None)?;
    format(m, id, template, arguments)
}

fn format_to(m: &mut Context, [sink, template, arguments]: [Cell; 3]) -> Outcome {
    let (module, _) = m.strip_module(known::USER, arguments);
    if m.is_confined(module) && !names_a_text(m, sink) {
        return Err(m.permission_error("access", "sandboxed", sink));
    }
    let sink = stream::expect_sink(m, sink)?;
    format_to_sink(m, sink, template, arguments)
}

/// Whether a sink is a term such as `atom(A)`, and so no stream.
fn names_a_text(m: &Context, sink: Cell) -> bool {
    sink.is_compound() && matches!(&*name_of(m, sink), "atom" | "string" | "codes" | "chars")
}

fn with_output_to(m: &mut Context, [sink, goal]: [Cell; 2]) -> Outcome {
    let sink = stream::expect_sink(m, sink)?;
    if let Sink::Stream(id) = sink {
        let outer = std::mem::replace(&mut m.part_mut::<Streams>().current_output, id);
        let outcome = m.solve_once(goal);
        m.part_mut::<Streams>().restore(Direction::Output, outer);
        return outcome;
    }
    let (outcome, text) = stream::capture_output(m, |m, _| m.solve_once(goal));
    Ok(outcome? && stream::send_to_sink(m, sink, &text)?)
}
