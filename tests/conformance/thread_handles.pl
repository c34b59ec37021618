% A thread, a queue or a mutex without a name is atomic.

say(Term) :- print(Term), nl.

error_of(Goal) :-
    catch(( Goal, say(no_error) ), error(Formal, _),
          ( functor(Formal, Name, _), arg(1, Formal, First), say(Name-First) )).

main :-
    thread_create(( thread_get_message(Sender), thread_self(Own), thread_send_message(Sender, Own) ), Thread),
    message_queue_create(Queue),
    mutex_create(Mutex),
    forall(member(Handle, [Thread, Queue, Mutex]),
           ( atomic(Handle), functor(Handle, Handle, 0) -> say(atomic) ; say(compound) )),
    thread_send_message(Thread, Queue),
    thread_get_message(Queue, Reply),
    ( Reply == Thread -> say(same) ; say(other) ),
    findall(Alias, thread_property(Thread, alias(Alias)), Aliases), say(Aliases),
    thread_join(Thread),
    garbage_collect_atoms,
    with_mutex(Mutex, say(locked)),
    error_of(thread_send_message(Mutex, hello)),
    error_of(mutex_lock(Queue)),
    mutex_destroy(Mutex),
    message_queue_destroy(Queue),
    error_of(mutex_lock(Mutex)),
    error_of(thread_send_message(Queue, hello)),
    error_of(thread_join(Thread, _)).
