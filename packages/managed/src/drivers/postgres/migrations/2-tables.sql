-- The tables of version 2. docs/reference/formats.md describes them. Times are milliseconds since 1970.
--
-- While any transaction of the database stays open, vacuum removes nothing, and an index keeps an
-- entry for every row that was ever deleted. So no frequent scan begins at the start of a range:
-- each begins at a stored lower bound, and the keys of rows that change often end with a version,
-- which is read newest first.
--
-- A plan may be made while the tables are empty, when all indexes look alike. So a table's further
-- indexes are partial, and only the statements that they are meant for can use them.

-- Setting it is the least write that makes a commit wait for the disk.
create sequence if not exists flushes;

create table queues (
  id bigint primary key,
  name text not null,
  is_unique boolean not null,
  has_jobs boolean not null,
  last_error text,
  last_error_at float8
);

-- The waiting records of one group and one priority: the `size` that have a position from `head` on.
-- `turn` is when it is next by its priority's virtual clock, and `serial` breaks ties.
create type lane as (priority integer, head bigint, size bigint, turn float8, serial bigint);

-- The `size` groups that may start and have one priority and one load. None of them comes before
-- `turn` and `serial`.
create type tier as (priority integer, load float8, size integer, turn float8, serial bigint);

-- Records that `recount` treats alike: `change` of them came, or below 0 went. `first` is the place of
-- the first in its list, and `due` the earliest `ready_at` of the timed ones that came.
create type count_change as (
  group_name text collate "C", priority integer, state text collate "C", to_front boolean, parked boolean,
  change bigint, first bigint, due float8);

-- One row for each queue. A round reads it once, hands it from function to function as `q`, and
-- writes it once.
create table states (
  queue bigint,
  version bigint,
  -- Its first version. A handle that knows another has outlived the queue's data.
  created bigint not null,
  -- Part of the name of its channels. They carry results, and any role may use one that it can name.
  secret uuid not null default gen_random_uuid(),
  -- The time of the round, and the answer to the call that is running, which is never stored.
  now float8,
  answer json,
  -- The last number that was given to a record, a position, a lane, a lease or an end.
  serial bigint not null default 0,
  has_jobs boolean not null default false,

  options jsonb not null default '{}',
  overrides jsonb,
  -- The option `fleet`, with the overrides on top.
  limits jsonb not null default '{}',
  paused_until float8 not null default 0,

  waiting bigint not null default 0,
  delayed bigint not null default 0,
  blocked bigint not null default 0,
  -- Those of the delayed and the blocked that are parked.
  parked bigint not null default 0,
  active bigint not null default 0,
  workers bigint not null default 0,
  dead bigint not null default 0,
  -- The done and cancelled jobs, and a lower bound of the serials of their ends.
  kept bigint not null default 0,
  kept_from bigint not null default 0,
  followers bigint not null default 0,
  outcomes jsonb not null default '{"done":0,"retried":0,"failed":0,"dead":0,"released":0,"parked":0}',

  -- The virtual clock of each priority, which is the subscript.
  clocks float8[] not null default '{}',
  -- In the order in which they are served.
  tiers tier[] not null default '{}',
  -- The limits have changed, and the groups from this name on have not been judged by them yet.
  review_from text,

  -- Lower bounds of the timed records' ready_at, leases.deadline, groups.wake_at and every expires_at.
  next_due float8 not null default 'infinity',
  next_deadline float8 not null default 'infinity',
  next_wake float8 not null default 'infinity',
  swept_to float8 not null default 0,

  -- See sql/inbox.sql.
  inbox_seen pg_snapshot,
  inbox_next bigint,

  -- Someone waits for room, for the next record to join a lane, or for ends until this version.
  refused boolean not null default false,
  lingering boolean not null default false,
  watched_until bigint not null default 0,
  -- The version that last gave each hint. Those of values are by their hint's name.
  hint_work bigint not null default 0,
  hint_room bigint not null default 0,
  hint_idle bigint not null default 0,
  hint_controls bigint not null default 0,
  hint_cancel bigint not null default 0,
  hint_ends bigint not null default 0,
  hint_values jsonb not null default '{}',
  primary key (queue, version)
);

create table groups (
  queue bigint,
  name text collate "C",
  version bigint,
  paused_until float8 not null,
  -- The highest priority first. None is empty.
  lanes lane[] not null,
  waiting bigint not null,
  delayed bigint not null,
  blocked bigint not null,
  parked bigint not null,
  active bigint not null,
  workers bigint not null,
  dead bigint not null,
  -- How many of its delayed and parked records it waits for.
  holders bigint not null,
  overrides jsonb,
  -- Its place among those that may start, if it may.
  priority integer,
  load float8,
  turn float8,
  serial bigint,
  -- When the pause or the rate that holds it ends.
  wake_at float8,
  expires_at float8,
  primary key (queue, name, version)
);
create index groups_startable on groups (queue, priority, load, turn, serial) where load is not null;
create index groups_waking on groups (queue, wake_at) where wake_at is not null;
create index groups_expiring on groups (queue, expires_at) where expires_at is not null;

-- Every item and job, from its add to its removal. Neither a claim nor `done` writes here: a claim
-- moves the head of a lane past its records, and a done job gets a row in `ends`. So a row that says
-- `waiting` may be active or done, and `locate` tells which.
create table records (
  queue bigint,
  -- The order of the adds.
  serial bigint not null,
  -- Its place in its lane. Those that were put at the front share the head's position, and have a
  -- `rank` below 0. Outside a lane, `rank` orders those of one `ready_at`.
  position bigint,
  rank bigint not null,
  ready_at float8 not null,
  added_at float8 not null,
  priority integer not null,
  id text collate "C",
  group_name text collate "C" not null,
  -- waiting, delayed, blocked, dead or cancelled.
  state text collate "C" not null,
  body text not null,
  key text collate "C",
  cost numeric,
  meta text,
  job_key text collate "C",
  -- Its own spaces in `job_values` may have something.
  has_values boolean,
  -- It joins its lane at `ready_at`.
  timed boolean,
  -- When it was added, while later pushes of its key replace it.
  debounced_at float8,
  -- Attempts, failures, crashes and maxBatch. Null if it was never delivered.
  history bigint[],
  lost integer,
  excused boolean,
  -- It will go to the front of its lane, and its group waits for it until then.
  to_front boolean,
  parked boolean,
  resumable boolean,
  -- Of the last delivery that put it back.
  started_at float8,
  progress text,
  error text,
  primary key (queue, id)
);
create index records_lanes on records (queue, group_name, priority, position, rank) where position is not null;
create index records_due on records (queue, ready_at, rank) where timed;
create index records_keys on records (key) where key is not null and state <> 'dead';
create index records_aside on records (queue, state, ready_at, rank)
  where state in ('delayed', 'blocked') and rank > 0;
create index records_aside_groups on records (queue, group_name, state, ready_at, rank)
  where state in ('delayed', 'blocked') and group_name >= '';

-- A lease is the rows under one token. Each has records of one lane, in batches of `batch_size`.
create table leases (
  queue bigint,
  token text collate "C",
  serial bigint,
  deadline float8 not null,
  started_at float8 not null,
  batch_size integer not null,
  excused boolean not null,
  too_costly boolean not null,
  group_name text collate "C" not null,
  -- A bit for each id, which is 1 until that is settled.
  held varbit not null,
  ids text[] collate "C" not null,
  -- By id, why jobs will be cancelled once their handlers are through.
  cancels jsonb,
  primary key (queue, token, serial)
) with (toast_tuple_target = 8160);
alter table leases alter ids set storage external;
create index leases_deadlines on leases (queue, deadline) where deadline > 0;

-- The records that are done, dead or cancelled. A batch's item that is done is deleted instead.
create table ends (
  queue bigint,
  serial bigint not null,
  ended_at float8 not null,
  -- Of the delivery that ended it, if the record's own row does not show that delivery.
  started_at float8,
  id text collate "C",
  group_name text collate "C" not null,
  state text collate "C" not null,
  -- The result, or the error as JSON.
  detail text,
  primary key (queue, id)
);
create index ends_listed on ends (queue, state, serial) where serial > 0;
create index ends_groups on ends (queue, group_name, state, serial) where group_name >= '';

-- The ends of the last minute, while anyone watches for them. `previous` is the version before.
create table news (
  queue bigint,
  version bigint,
  previous bigint not null,
  expires_at float8 not null,
  ends json not null,
  primary key (queue, version)
) with (toast_tuple_target = 8160);
alter table news alter ends set storage external;
create index news_expiring on news (queue, expires_at) where expires_at > 0;

create table followers (
  queue bigint,
  job text collate "C",
  -- The digest of `space` and `tag`, which may be too long for an index.
  digest bytea,
  space text not null,
  tag text not null,
  primary key (queue, job, digest)
);

-- Nothing counts these rows or refers to them, so one can be inserted without the queue's lock.
create table job_values (
  queue bigint,
  space text collate "C",
  name text collate "C",
  text text not null,
  primary key (queue, space, name)
);

-- What was leased under a rate. `total` is the running sum, with `amount` in it.
create table rate_log (
  queue bigint,
  scope text collate "C",
  kind text collate "C",
  leased_at float8,
  total numeric not null,
  amount numeric not null,
  expires_at float8 not null,
  primary key (queue, scope, kind, leased_at)
);
create index rate_log_expiring on rate_log (queue, expires_at) where expires_at > 0;

-- The answers to calls that must not take effect twice.
create table receipts (
  queue bigint,
  token text collate "C",
  expires_at float8 not null,
  answer json not null,
  primary key (queue, token)
);
create index receipts_expiring on receipts (queue, expires_at) where expires_at > 0;

create table inbox (
  queue bigint,
  id bigint generated always as identity,
  pushed_by xid8 not null default pg_current_xact_id(),
  -- Null unless it was pushed with a delay.
  ready_at float8,
  bytes integer not null,
  -- Its job's id, or else its key.
  identity text collate "C",
  -- As `add_records` takes it.
  record jsonb not null,
  primary key (queue, id)
);
create index inbox_transactions on inbox ((queue + 0), pushed_by) where pushed_by is not null;
create index inbox_identities on inbox (identity) where identity is not null;

create table heartbeats (
  process text primary key,
  report text not null,
  seen_at float8 not null,
  expires_at float8 not null
);

-- Rows come and go far faster than these tables grow. Giving pages back would lock a table.
foreach one in array '{
  states, groups, records, leases, ends, news, followers, job_values, rate_log, receipts, inbox
}'::text[] loop
  execute format(
    'alter table %I set (autovacuum_vacuum_scale_factor = 0.02, autovacuum_vacuum_threshold = 1000, vacuum_truncate = false)',
    one);
end loop;
