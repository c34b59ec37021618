% The errors of threads, queues, mutexes and engines. SWI-Prolog raises the same.
:- include('iso/error_driver').

engine_create(_, true, _, foo) raises type_error(list, foo).
engine_create(_, true, twice), engine_create(_, true, twice) raises permission_error(create, engine, twice).
engine_destroy(nothing) raises existence_error(engine, nothing).
engine_fetch(_) raises existence_error(term, delivery, _).
engine_next(_, _) raises instantiation_error.
engine_next(nothing, _) raises existence_error(engine, nothing).
engine_post(nothing, a) raises existence_error(engine, nothing).
engine_post(nothing, a, _) raises existence_error(engine, nothing).
engine_create(_, true, E), engine_post(E, a), engine_post(E, b) raises permission_error(post_to, engine, _).
message_queue_create(q), message_queue_create(q) raises permission_error(create, message_queue, q).
message_queue_create(_, [max_size(a)]) raises type_error(integer, a).
message_queue_destroy(nothing) raises existence_error(message_queue, nothing).
message_queue_property(nothing, _) raises existence_error(message_queue, nothing).
message_queue_property(main, foo) raises domain_error(message_queue_property, foo).
message_queue_set(nothing, max_size(1)) raises existence_error(message_queue, nothing).
message_queue_size(nothing, _) raises existence_error(message_queue, nothing).
sig_atomic(_) raises instantiation_error.
thread_alias(other) raises permission_error('re-alias', thread, main).
thread_create(true, 1) raises uninstantiation_error(1).
thread_create(true, _, [alias(main)]) raises permission_error(create, thread, main).
thread_create(true, _, [detached(maybe)]) raises type_error(bool, maybe).
thread_detach(nothing) raises existence_error(thread, nothing).
thread_get_message(nothing, _) raises existence_error(message_queue, nothing).
thread_get_message(main, _, [timeout(a)]) raises type_error(_, a).
thread_join(nothing, _) raises existence_error(thread, nothing).
thread_create(fail, T), thread_join(T) raises thread_error(_, false).
thread_peek_message(nothing, _) raises existence_error(message_queue, nothing).
thread_property(main, foo) raises domain_error(thread_property, foo).
thread_send_message(nothing, a) raises existence_error(message_queue, nothing).
thread_send_message(_, a, []) raises instantiation_error.
thread_signal(nothing, true) raises existence_error(thread, nothing).
thread_update(_, []) raises instantiation_error.
thread_wait(true, foo) raises type_error(list, foo).
with_mutex(f(x), true) raises type_error(mutex, f(x)).
