-- The ways in. A round is the calls that one handle made on one queue in one tick. It is one
-- statement, and holds the queue's lock for no longer than it computes.
--
-- What every round calls for its effect is assigned to `ignored`, since `perform` would start a query.
-- The server sets up each expression anew in every transaction, with the branches of a `case` that are
-- not taken, and that is half the time of a small round. So what seldom applies stands behind an `if`.

-- Answers whether it is a job queue. One of the other kind stays as it is.
create function open_queue(q states, queue_name text, request jsonb) returns states language plpgsql as $$
declare
  is_now_unique boolean := request -> 'unique';
  has_now_jobs boolean := request -> 'jobs';
begin
  insert into queues values (q.queue, queue_name, is_now_unique is true, has_now_jobs) on conflict do nothing;
  update queues s set is_unique = is_now_unique
  where s.id = q.queue and s.has_jobs = has_now_jobs and s.is_unique <> is_now_unique;
  q.has_jobs := (select s.has_jobs from queues s where s.id = q.queue);
  q.inbox_seen := null;
  q.answer := to_json(q.has_jobs);
  return q;
end $$;

-- Leaves the answer in `q.answer`.
create function run_call(q states, queue_name text, request jsonb, max_bytes bigint) returns states
language plpgsql as $$
begin
  case request ->> 'call'
    when 'add' then return add_records(q, request -> 'records', (request -> 'capacity')::numeric, false);
    when 'settle' then return settle_records(q, request);
    when 'claim' then return claim_batches(q, request, max_bytes);
    when 'renew' then return renew_lease(q, request);
    when 'write' then return write_guarded(q, request);
    when 'cancel' then return cancel_job(q, request);
    when 'follow' then return follow_jobs(q, request, max_bytes);
    when 'prune' then return prune_jobs(q, request);
    when 'clear' then return clear_records(q, request);
    when 'takeDead' then return take_dead(q, request);
    when 'open' then return open_queue(q, queue_name, request);
    when 'control' then return change_controls(q, request);
    when 'load' then return load_part(q, request);
    when 'dumpRecords' then q.answer := dump_records(q, request ->> 'state', request -> 'from', max_bytes);
    when 'dumpValues' then q.answer := dump_values(q, request -> 'from', max_bytes);
    when 'progress' then perform store_progress(q, request);
    when 'heartbeat' then perform write_heartbeat(request, q.now);
    when 'heartbeats' then q.answer := list_heartbeats(q.now);
    when 'get' then
      q.answer := to_json(show_records(
        q, array(select jsonb_array_elements_text(request -> 'ids')), (request -> 'bodies')::boolean, max_bytes));
    when 'value' then
      q.answer := json_build_object('text', read_value(q, request ->> 'space', request ->> 'name'), 'now', floor(q.now));
    when 'commit' then q.answer := read_commit(q, request ->> 'id', request ->> 'name');
    when 'values' then
      q.answer := list_values(
        q, request ->> 'space', coalesce(request -> 'from' ->> 0, ''), (request -> 'limit')::integer, max_bytes);
    when 'list' then q.answer := list_records(q, request, max_bytes);
    when 'listDead' then q.answer := list_dead(q, request, max_bytes);
    when 'groups' then q.answer := list_groups(q, request);
    when 'has' then q.answer := to_json((find_twin(q, request ->> 'key', false)).id is not null);
    when 'counts' then
      if request ? 'watched' then q.lingering := true; end if;
      q.answer := show_counts(q);
    when 'fleet' then
      q := review_groups(q);
      q.answer := show_fleet(q);
    when 'ends' then
      -- A version is a time in microseconds. A watcher calls again within 20 s.
      if q.watched_until < q.version + 45e6 then q.watched_until := q.version + 60e6; end if;
      q.answer := read_news(q, coalesce((request -> 'after')::bigint, q.hint_ends), max_bytes);
  end case;
  return q;
end $$;

-- The version that last gave each hint, and what tells this queue and this server from their successors.
create function versions_of(q states) returns jsonb language sql stable as $$
  select q.hint_values || jsonb_build_object(
    'work', q.hint_work, 'room', q.hint_room, 'idle', q.hint_idle, 'controls', q.hint_controls, 'cancel', q.hint_cancel,
    'ends', q.hint_ends, 'created', q.created, 'server', floor(date_part('epoch', pg_postmaster_start_time()) * 1000)::bigint)
$$;

create function check_server(expected integer) returns void language plpgsql as $$
declare
  installed integer;
begin
  select s.version into installed from pool_version s;
  if installed <> expected then raise exception using errcode = 'PQ001', message = installed; end if;
  if current_setting('transaction_read_only')::boolean then
    raise exception 'the server only reads, as a standby does' using errcode = 'read_only_sql_transaction';
  end if;
end $$;

-- `announcement` is for those who watch for ends, once the round is on disk.
--
-- Every statement here has one good plan, whatever the statistics say. The settings leave no other.
create function run_calls(
  round jsonb, deadline float8, out reply text, out must_flush boolean, out channel text, out announcement text
) language plpgsql
set plan_cache_mode = force_generic_plan set jit = off
set enable_seqscan = off set enable_bitmapscan = off set enable_sort = off set cursor_tuple_fraction = 0
set enable_hashjoin = off set enable_mergejoin = off set enable_memoize = off
set extra_float_digits = 1 set lock_timeout = '5s' as $$
declare
  queue_name text := round ->> 'queue';
  -- A handle sends what its first reply told it, since the digest is slow to start.
  id bigint := (round ->> 'queueId')::bigint;
  max_bytes bigint := (round -> 'maxBytes')::bigint;
  try integer := (round -> 'try')::integer;
  calls jsonb := round -> 'calls';
  latest_try json;
  stored_version bigint;
  was states;
  q states;
  request jsonb;
  call_name text;
  receipt text;
  answer json;
  answers json[] := '{}';
  reply_bytes bigint := 0;
  is_drained boolean := false;
  -- Whether a claim has seen all that the round's `work` hint is about.
  is_claimed boolean := false;
  versions jsonb;
  hints text;
  ended json;
  ignored text;
begin
  ignored := check_server((round -> 'format')::integer);
  if id is null then id := queue_id(queue_name); end if;
  ignored := pg_advisory_xact_lock(id # 'states'::regclass::oid::bigint);
  -- A try whose connection broke may yet arrive, after a later try and after the rounds that followed that.
  select r.answer into latest_try from receipts r where r.queue = id and r.token = round ->> 'id';
  if server_time() > deadline or try < latest_try::text::integer then
    raise exception using errcode = 'PQ002', message = server_time()::text;
  end if;
  must_flush := false;
  q := read_state(id);
  if not round ? 'opens' and (
    q.queue is null or q.created <> (round -> 'created')::bigint or q.hint_controls < (round -> 'declared')::bigint
  ) then
    reply := json_build_object('lost', true);
    return;
  end if;
  if q.queue is null then
    insert into states (queue, version, created) values (id, 0, server_time() * 1000) returning * into q;
  end if;
  stored_version := q.version;
  -- By the clock, so that no version is given twice even if a crash undid the first.
  q.version := greatest(q.version + 1, (server_time() * 1000)::bigint);
  q.now := coalesce((round -> 'now')::float8, server_time());
  was := q;
  if try > 0 then
    insert into receipts values (id, round ->> 'id', q.now + (round -> 'receiptLife')::float8, to_json(try))
    on conflict (queue, token) do update set answer = excluded.answer;
  end if;

  for at in 0 .. jsonb_array_length(calls) - 1 loop
    request := calls -> at;
    call_name := request ->> 'call';
    receipt := request ->> 'receipt';
    -- An unfinished copy may be erased, so what is pushed to one waits in the inbox.
    if not is_drained and not q.options ? 'copying' and call_name not in ('settle', 'renew', 'open', 'control', 'heartbeat', 'ends', 'load') then
      q := drain_inbox(q, max_bytes);
      is_drained := true;
      is_claimed := false;
    end if;
    answer := null;
    if receipt is not null then
      select r.answer into answer from receipts r where r.queue = id and r.token = receipt;
    end if;
    -- A repeat writes nothing, but what it repeats may not have reached the disk yet.
    -- Nor may another's write, and a job must not be seen to end and then, after a crash, run again.
    -- The server flushes by itself within three wal_writer_delays, which is 30 s at most.
    must_flush := must_flush or answer is not null or (
      q.has_jobs and (request ? 'drained' or call_name = 'ends') and q.version - stored_version < 30e6
      and stored_version <> (round -> 'flushed')::bigint);
    -- A call that must see all that has committed gets no answer until then, and is made again.
    if answer is null and not (q.inbox_next is not null and request ? 'drained') then
      q.answer := null;
      q := run_call(q, queue_name, request, max_bytes);
      answer := q.answer;
      is_claimed := call_name = 'claim' or (is_claimed and call_name in ('get', 'ends', 'heartbeat', 'prune'));
      if receipt is not null then
        insert into receipts values (id, receipt, q.now + (round -> 'receiptLife')::float8, answer);
      end if;
    end if;
    answers := answers || answer;
    -- The calls that are left get no answer either.
    reply_bytes := reply_bytes + coalesce(octet_length(answer::text), 0);
    exit when reply_bytes >= max_bytes;
  end loop;
  q.answer := null;
  if round ? 'forget' then
    delete from receipts r using keys_of(q.queue, array(select jsonb_array_elements_text(round -> 'forget'))) k
    where r.queue = k.queue and r.token = k.id;
  end if;

  if q.delayed + q.parked = 0 then q.next_due := 'infinity'; end if;
  if q.workers = 0 then q.next_deadline := 'infinity'; end if;
  if (q.waiting + q.active = 0 and was.waiting + was.active > 0)
    or (q.delayed = 0 and was.delayed > 0) or (q.blocked = 0 and was.blocked > 0)
  then
    q.hint_idle := q.version;
  end if;
  if abs(q.now - q.swept_to) >= 5000 and not round ? 'urgent' then q := sweep(q); end if;
  if not q *= was then
    with old as (delete from states s where s.queue = id and s.version = stored_version)
    insert into states select q.*;
    stored_version := q.version;
  end if;

  -- A copy of this schema has the same secrets.
  channel := concat_ws('_', 'pool', 'states'::regclass::oid, q.secret);
  -- A notification holds 8,000 bytes. What does not fit is found by a poll, or read.
  versions := versions_of(q);
  if q.version in (q.hint_work, q.hint_room, q.hint_idle, q.hint_controls, q.hint_cancel) or q.hint_values <> was.hint_values then
    hints := json_build_object('versions', versions - 'ends');
    if octet_length(hints) < 8000 then ignored := pg_notify(channel, hints); end if;
  end if;
  if q.hint_ends <> was.hint_ends and q.watched_until > q.version then
    ended := read_news(q, was.hint_ends, max_bytes);
    announcement := json_build_object(
      'versions', json_build_object('ends', q.hint_ends),
      'news', case when octet_length(ended::text) < 7900 then ended end);
  end if;
  must_flush := not round ? 'urgent' and (must_flush or pg_current_xact_id_if_assigned() is not null);
  reply := json_build_object(
    'time', server_time(), 'flushed', case when must_flush then stored_version end, 'isClaimed', is_claimed,
    'queueId', id::text, 'channel', channel, 'versions', versions, 'news', case when round ? 'wantsNews' then ended end, 'answers', answers);
end $$;

-- Commits a round without waiting for the disk, which frees the lock, and then waits. So the rounds
-- of many processes share a flush, and a caller that stops reading holds no lock.
--
-- A procedure that commits can have no settings of its own, so it is told its schema.
create procedure run_round(schema_name text, round text, deadline float8, overrun boolean, inout reply text)
language plpgsql as $$
declare
  result record;
  ignored text;
begin
  -- A snapshot from before the lock was granted would miss what its last holder wrote.
  if current_setting('transaction_isolation') <> 'read committed' then
    commit;
    set transaction isolation level read committed;
  end if;
  ignored := set_config('search_path', quote_ident(schema_name) || ', pg_temp', true);
  ignored := set_config('synchronous_commit', 'off', true);
  if overrun then
    -- An earlier try met the statement_timeout, which a statement cannot change for itself. It
    -- strikes only once, and the round has a deadline of its own.
    begin
      result := run_calls(round::jsonb, deadline);
    exception when query_canceled then
      result := run_calls(round::jsonb, deadline);
    end;
  else
    result := run_calls(round::jsonb, deadline);
  end if;
  reply := result.reply;
  if not result.must_flush then return; end if;
  commit;
  ignored := setval((quote_ident(schema_name) || '.flushes')::regclass, 1);
  -- Only a warning tells that the wait for a synchronous standby was cancelled.
  ignored := set_config('client_min_messages', 'warning', true);
  ignored := set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true);
  if result.announcement is null then return; end if;
  -- A commit that notifies holds up all others that do, so it must not be the one that waits.
  commit;
  ignored := pg_notify(result.channel || '_ends', result.announcement);
  ignored := set_config('synchronous_commit', 'off', true);
end $$;

-- For each of these queues, its versions and whether its inbox has anything. It takes no lock.
create function poll(format integer, names text, path text default own_path()) returns text language plpgsql
set search_path = pg_catalog set plan_cache_mode = force_generic_plan set jit = off
set enable_seqscan = off set enable_bitmapscan = off set enable_sort = off as $$
begin
  perform set_config('search_path', path, true);
  perform check_server(format);
  return (
    select json_agg(json_build_array(versions_of(q), coalesce(q.inbox_next, first_unseen(q.queue, q.inbox_seen)) is not null))
    from json_array_elements_text(names::json) name, read_state(queue_id(name)) q);
end $$;
