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

for one in
  select p.oid::regprocedure::text from pg_proc p where p.pronamespace = namespace and p.proname = any ('{
    add_records, add_to, admit, all_places, bury, cancel_job, cancel_records, cancelled_in,
    canonical_json, change_controls, check_server, claim_batches, clear_blocked, clear_records,
    count_blocked, count_in_rates, count_in_tier, cut_batches, debounced_until, drain_inbox, end_jobs,
    enqueue, first_unseen, follow_jobs, forget_receipts, get_jobs, group_hold, group_limits, has_rates,
    head_allowed_at, hints_of, is_too_costly, jobs_held, keep_last_error, key_is_taken, lease_batches,
    list_active, list_dead, list_delayed, list_ends, list_groups, list_heartbeats, list_jobs,
    list_record, list_values, list_waiting, locate_job, log_ends, move_job, new_record, next_group,
    next_turn, notify_followers, open_queue, page_of, paused_after, poll, promote, prune_jobs, push,
    push_records, put_back, put_values, queue_hold, queue_id, rate_room, rates_allow_at, read_group,
    read_job, read_state, remove_jobs, renew_lease, replace_debounced, review_groups, run_call,
    run_calls, run_round, save_group, server_time, settle_records, share_of, show_counts, show_fleet,
    show_group, show_job, show_record, slot_of, step_size, store_jobs, store_progress, sweep,
    sweep_rates, take_back, take_back_expired, take_dead, write_guarded, write_heartbeat
  }')
loop
  execute format('drop routine %s', one);
end loop;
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
