% Messages between threads. A thread also names its own queue.

:- module('$queues',
          [ message_queue_create/1, message_queue_create/2, message_queue_property/2, message_queue_size/2,
            message_queue_set/2, thread_send_message/2, thread_send_message/3, thread_get_message/1,
            thread_get_message/2, thread_get_message/3, thread_peek_message/1, thread_peek_message/2
          ]).

:- use_module(library(system/waiting)).

%!  message_queue_create(?Queue) is det.
%!  message_queue_create(-Queue, +Options) is det.
%   Makes a queue, which is named by the atom Queue, by the option `alias(Name)`, or by a new atom.
%   With `max_size(Count)`, senders wait while it has that many messages.
message_queue_create(Queue) :-
    '$queue_create'(0, Queue).

message_queue_create(Queue, Options) :-
    must_be(var, Queue),
    must_be(list, Options),
    ( option(alias(Alias), Options) -> must_be(atom, Alias), Queue = Alias ; true ),
    option(max_size(Size), Options, 0),
    '$queue_create'(Size, Queue).

%!  message_queue_property(?Queue, ?Property) is nondet.
%   Queue has a `size/1`, and perhaps an `alias/1` and a `max_size/1`.
message_queue_property(Queue, Property) :-
    '$queues'(Queue, Rows),
    '$expect_property'(Property, message_queue_property, [alias, size, max_size, waiting]),
    member([Name, Size, Most], Rows),
    ( var(Queue) -> Queue = Name ; true ),
    ( Most > 0 -> Bound = [max_size(Most)] ; Bound = [] ),
    '$property_among'(Property, Name, [size(Size)|Bound]).

%!  message_queue_size(+Queue, -Size) is det.
%   Queue holds Size messages.
message_queue_size(Queue, Size) :-
    must_be(nonvar, Queue),
    '$queues'(Queue, [[_, Size, _]]).

%!  message_queue_set(+Queue, +Property) is det.
%   Changes the `max_size/1` of Queue.
message_queue_set(Queue, Property) :-
    must_be(nonvar, Property),
    (   Property = max_size(Size)
    ->  '$queue_resize'(Queue, Size)
    ;   domain_error(message_queue_property, Property)
    ).

%!  thread_send_message(+Queue, +Message) is det.
%!  thread_send_message(+Queue, +Message, +Options) is semidet.
%   Adds a copy of Message to Queue once that has room. It fails after `timeout(Seconds)` or `deadline(Stamp)`.
thread_send_message(Queue, Message) :-
    send(Queue, Message, none).

thread_send_message(Queue, Message, Options) :-
    '$deadline'(Options, Deadline),
    send(Queue, Message, Deadline).

send(Queue, Message, Deadline) :-
    (   '$queue_send'(Queue, Message)
    ->  true
    ;   '$await'(Deadline),
        send(Queue, Message, Deadline)
    ).

%!  thread_get_message(?Message) is det.
%!  thread_get_message(+Queue, ?Message) is det.
%!  thread_get_message(+Queue, ?Message, +Options) is semidet.
%   Waits for a message that unifies, and removes the first such. It fails after `timeout(Seconds)` or
%   `deadline(Stamp)`.
thread_get_message(Message) :-
    '$thread_number'(Queue),
    take(Queue, Message, none).

thread_get_message(Queue, Message) :-
    take(Queue, Message, none).

thread_get_message(Queue, Message, Options) :-
    '$deadline'(Options, Deadline),
    take(Queue, Message, Deadline).

take(Queue, Message, Deadline) :-
    (   take_now(Queue, Message)
    ->  true
    ;   '$await'(Deadline),
        take(Queue, Message, Deadline)
    ).

% Constraints on the message choose among those of the queue, and cannot run under its lock.
take_now(Queue, Message) :-
    (   term_attvars(Message, [])
    ->  '$queue_take'(Queue, Message)
    ;   queued(Queue, 0, Serial, Message),
        '$queue_remove'(Queue, Serial)
    ).

queued(Queue, After, Serial, Message) :-
    '$queue_next'(Queue, After, Next, Found),
    ( Serial-Message = Next-Found ; queued(Queue, Next, Serial, Message) ).

%!  thread_peek_message(?Message) is semidet.
%!  thread_peek_message(+Queue, ?Message) is semidet.
%   Message unifies with one that is waiting. The first such is taken, and stays in its queue.
thread_peek_message(Message) :-
    '$thread_number'(Queue),
    thread_peek_message(Queue, Message).

thread_peek_message(Queue, Message) :-
    once(queued(Queue, 0, _, Message)).
