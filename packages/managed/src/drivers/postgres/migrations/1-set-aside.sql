-- At these levels the copy would miss what is committed while it waits for the tables.
if current_setting('transaction_isolation') in ('repeatable read', 'serializable') then
  raise exception 'To migrate the schema %, run this SQL after "begin isolation level read committed"', schema_name;
end if;

-- Waits until nothing uses the tables of version 1. It gives way before a deadlock could be found,
-- since the server might settle that by aborting a user's transaction.
earlier_timeout := current_setting('lock_timeout');
perform set_config('lock_timeout', greatest(1, least(500, setting::integer / 2))::text, true)
from pg_settings where name = 'deadlock_timeout';
loop
  begin
    lock table pool_version, queues, states, groups, waiting, delayed, batches, dead, rate_log, receipts, inbox, jobs,
      job_ends, followers, job_values, heartbeats;
    exit;
  exception when lock_not_available then
    perform pg_sleep(0.5);
  end;
end loop;
perform set_config('lock_timeout', earlier_timeout, true);

-- Whoever could use a table can use the one that takes its place.
grants := array(
  select format(
    'grant %s on %I to %s %s', a.privilege_type,
    coalesce('{"waiting":"records","batches":"leases","jobs":"ends","job_ends":"news"}'::jsonb ->> c.relname::text, c.relname),
    case a.grantee when 0 then 'public' else a.grantee::regrole::text end, case when a.is_grantable then 'with grant option' end)
  from pg_class c, aclexplode(c.relacl) a
  where c.relnamespace = namespace and a.grantee <> c.relowner and c.relname = any ('{
    pool_version, queues, states, groups, waiting, batches, rate_log, receipts, inbox, jobs, job_ends, followers,
    job_values, heartbeats
  }'));

-- Makes way for version 2. The functions of version 1 go, and its tables and types get the prefix v1_.
-- The functions are named with their arguments, so that a user's own of the same name stay.
drop routine
  add_records(states, jsonb, bigint), add_to(jsonb, text, bigint), admit(states, waiting[], jsonb[], numeric),
  all_places(), bury(states, waiting, text), cancel_job(states, jsonb), cancel_records(states, waiting[], text),
  cancelled_in(states, text), canonical_json(jsonb), change_controls(states, jsonb), check_server(integer),
  claim_batches(states, jsonb, bigint), clear_blocked(states, jsonb, bigint), clear_records(states, jsonb, bigint),
  count_blocked(states, text, bigint), count_in_rates(states, text, jsonb, integer, numeric),
  count_in_tier(tier[], groups, integer), cut_batches(states, groups, integer, integer, integer, bigint, boolean),
  debounced_until(states, float8, float8), drain_inbox(states, bigint), end_jobs(states, ending[]),
  enqueue(states, waiting[]), first_unseen(bigint, pg_snapshot), follow_jobs(states, jsonb, bigint),
  forget_receipts(states, jsonb), get_jobs(states, jsonb, bigint), group_hold(states, groups),
  group_limits(jsonb, jsonb), has_rates(jsonb), head_allowed_at(states, groups, text, jsonb), hints_of(states),
  is_too_costly(numeric, jsonb, jsonb), jobs_held(states, text), keep_last_error(states, text),
  key_is_taken(bigint, text), lease_batches(states, jsonb, bigint), list_active(states, jsonb, bigint),
  list_dead(states, jsonb, bigint), list_delayed(states, jsonb, bigint), list_ends(states, jsonb),
  list_groups(states, jsonb), list_heartbeats(float8), list_jobs(states, jsonb, bigint),
  list_record(states, waiting, jsonb, float8), list_values(states, jsonb, bigint),
  list_waiting(states, jsonb, bigint), locate_job(states, jobs), log_ends(states, text[]),
  move_job(states, jobs, jsonb), new_record(bigint, bigint, float8, integer, text, text, text, numeric, text, text),
  next_group(states), next_turn(float8, jsonb), notify_followers(states, text), open_queue(states, text, jsonb),
  page_of(json[], json), paused_after(jsonb, float8, float8), poll(integer, text), promote(states, bigint),
  prune_jobs(states, jsonb), push(text, json, anycompatible, text, integer, numeric, float8),
  push(text, jsonb, anycompatible, text, integer, numeric, float8),
  push(text, text, anycompatible, text, integer, numeric, float8), push_records(text, text),
  put_back(waiting, float8, boolean), put_values(states, jsonb), queue_hold(states), queue_id(text),
  rate_room(states, text, text, jsonb), rates_allow_at(states, text, jsonb, numeric), read_group(states, text),
  read_job(states, text), read_state(bigint), remove_jobs(states, text[]), renew_lease(states, jsonb),
  replace_debounced(states, waiting), review_groups(states), run_call(states, text, jsonb, bigint),
  run_calls(jsonb, float8), run_round(text, text, float8, boolean, text), save_group(states, groups), server_time(),
  settle_records(states, jsonb), share_of(jsonb), show_counts(states), show_fleet(states), show_group(states, groups),
  show_job(states, jobs, located, boolean), show_record(waiting), slot_of(lane[], integer), step_size(),
  store_jobs(states, waiting[], jsonb[]), store_progress(states, jsonb), sweep(states), sweep_rates(states, float8),
  take_back(states, text[], boolean), take_back_expired(states, bigint), take_dead(states, jsonb, bigint),
  write_guarded(states, jsonb, bigint), write_heartbeat(jsonb, float8);
drop type cut, hold, located, ending;
drop table pool_version, job_ends, receipts;
alter type lane rename to v1_lane;
alter type tier rename to v1_tier;
alter sequence inbox_id_seq rename to v1_inbox_id_seq;

for one in
  with tables as (
    select c.oid from pg_class c where c.relnamespace = namespace and c.relname = any ('{
      queues, states, groups, waiting, delayed, batches, dead, rate_log, inbox, jobs, followers, job_values, heartbeats
    }')
  )
  select c.relname from pg_class c
  where c.oid in (select oid from tables union all select indexrelid from pg_index join tables t on t.oid = indrelid)
loop
  execute format('alter table %I rename to %I', one, 'v1_' || one);
end loop;
