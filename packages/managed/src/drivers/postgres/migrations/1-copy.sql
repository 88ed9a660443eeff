-- Fills the tables of version 2 from those of version 1, and drops those.

insert into queues select * from v1_queues;
insert into heartbeats select * from v1_heartbeats;
insert into job_values select * from v1_job_values;

insert into followers
select queue, job, sha256(convert_to(space || ' ' || tag, 'UTF8')), space, tag from v1_followers
on conflict do nothing;

insert into rate_log
select queue, scope, kind, leased_at, max(total), sum(amount), max(expires_at) from v1_rate_log
group by queue, scope, kind, leased_at;

insert into inbox (queue, ready_at, bytes, identity, record)
select i.queue, nullif(i.ready_at, 0), octet_length(i.body), coalesce(i.job, i.key),
  coalesce(i.job_terms, '{}') || jsonb_strip_nulls(jsonb_build_object(
    'body', i.body, 'key', i.key, 'group', i.group_name, 'priority', i.priority, 'cost', i.cost,
    'meta', i.meta, 'job', i.job))
from v1_inbox i order by i.id;

-- Version 1 kept a record in one of five places.
insert into records (
  queue, serial, position, rank, ready_at, added_at, priority, id, group_name, state, body, key, cost, meta,
  has_values, timed, debounced_at, history, lost, to_front, started_at, progress, error)
select s.queue, s.serial, case when s.place = 'waiting' then s.position end,
  case when s.place = 'delayed' then s.position else s.serial end,
  s.ready_at, coalesce(j.added_at, s.ready_at), s.priority, coalesce(s.job, s.serial::text), s.group_name,
  case when s.place in ('active', 'done') then 'waiting' else s.place end,
  s.body, s.key, s.cost, s.meta,
  case when s.job is not null then (
    select true from v1_job_values v where v.queue = s.queue and v.space = 'job:' || s.job limit 1) end,
  nullif(s.place = 'delayed', false), s.debounced_at, s.history, s.lost,
  case when s.place = 'delayed' then s.to_front end,
  j.started_at, j.progress, case when j.ended_at is null then j.error end
from (
  select 'waiting' as place, * from v1_waiting
  union all select 'delayed', * from v1_delayed
  union all select 'dead', (d.record).* from v1_dead d
  union all select j.state, (j.record).* from v1_jobs j where j.state in ('blocked', 'done', 'cancelled')
  union all (
    select 'active', r.queue, r.position, r.serial, r.ready_at, r.priority, r.group_name, r.body, r.key, r.cost,
      r.meta, r.job, r.history, r.lost, r.debounced_at, r.to_front
    from v1_batches b, unnest(b.records) with ordinality r where r.ordinality = any (b.held))
) s
left join v1_jobs j on j.queue = s.queue and j.id = s.job;

insert into ends (queue, serial, ended_at, id, group_name, state, detail)
select d.queue, d.serial, d.failed_at, coalesce((d.record).job, (d.record).serial::text), (d.record).group_name,
  'dead', d.error
from v1_dead d
union all
select j.queue, j.serial, j.ended_at, j.id, (j.record).group_name, j.state, coalesce(j.result, j.error)
from v1_jobs j where j.state in ('done', 'cancelled');

-- A handler may still be running, so its lease keeps its deadline, and the limits hold until then.
-- Its process can store no outcome any more, so the lease is excused.
insert into leases
select b.queue, b.token, row_number() over (partition by b.queue, b.token order by b.serial, min(r.ordinality)),
  b.deadline, b.started_at, count(*), true, b.too_costly, b.group_name, repeat('1', count(*)::integer)::varbit,
  array_agg(coalesce(r.job, r.serial::text) order by r.ordinality),
  jsonb_object_agg(j.id, j.cancel) filter (where j.cancel is not null)
from v1_batches b cross join unnest(b.records) with ordinality r
left join v1_jobs j on j.queue = b.queue and j.id = r.job
where r.ordinality = any (b.held)
group by b.queue, b.token, b.serial, b.batch_of[r.ordinality];

-- Version 1 did not count a group's dead, and kept no row for a group that had nothing else.
insert into groups
select queue, name, coalesce(g.version, 0), coalesce(g.paused_until, 0),
  array(select row(l.priority, l.head, l.size, l.turn, l.serial)::lane from unnest(g.lanes) l),
  coalesce(g.waiting, 0), coalesce(g.delayed, 0), coalesce(g.blocked, 0), 0, coalesce(g.active, 0),
  coalesce(g.workers, 0), coalesce(d.size, 0), coalesce(g.holders, 0),
  g.overrides, g.priority, g.load, g.turn, g.serial, g.wake_at, case when d.size is null then g.expires_at end
from v1_groups g full join (
  select e.queue, e.group_name as name, count(*) as size from ends e where e.state = 'dead' group by 1, 2
) d using (queue, name);

insert into states (
  queue, version, created, now, serial, has_jobs, options, overrides, limits, paused_until,
  waiting, delayed, blocked, active, workers, dead, kept, kept_from, followers, outcomes,
  clocks, tiers, review_from, next_due, next_deadline, next_wake, swept_to)
select s.queue, s.version, s.version, s.now, s.serial, s.has_jobs,
  s.options || case when k.is_unique and not k.has_jobs then '{"unique":"item"}' else '{}' end::jsonb,
  s.overrides, s.limits, s.paused_until, s.waiting, s.delayed, s.blocked, s.active, s.workers, s.dead,
  s.kept, s.kept_from, (select count(*) from followers f where f.queue = s.queue), s.outcomes || '{"parked":0}',
  s.clocks, array(select row(t.*)::tier from unnest(s.tiers) t), s.review_from,
  s.next_due, s.next_deadline, s.next_wake, s.swept_to
from v1_states s left join queues k on k.id = s.queue;

drop table v1_queues, v1_states, v1_groups, v1_delayed, v1_batches, v1_dead, v1_rate_log, v1_inbox, v1_jobs,
  v1_followers, v1_job_values, v1_heartbeats, v1_waiting;
drop type v1_lane, v1_tier;
