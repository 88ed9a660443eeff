-- Reading records, by their ids or a page at a time, and clearing them, which reads the same pages.

-- The ids of up to `most` records in a state, of one group or of all, from the `place` that an earlier
-- call gave on. A last row without an id says where to go on after many groups that had nothing.
create function find_records(q states, of_state text, of_group text, start jsonb, most integer)
returns table (id text, place jsonb) language plpgsql as $$
declare
  seen integer := 0;
  size integer;
  g groups;
  l lane;
  from_rank bigint;
begin
  if of_state = 'waiting' then
    for g in
      select * from groups s where s.queue = q.queue and s.name >= coalesce(of_group, start ->> 0, '') order by s.name
    loop
      exit when g.name <> of_group or most = 0;
      seen := seen + 1;
      if seen > part_size() then
        return query select null::text, jsonb_build_array(g.name, 1001, 0, 0);
        return;
      end if;
      foreach l in array g.lanes loop
        continue when g.name = start ->> 0 and l.priority > (start -> 1)::bigint;
        from_rank := -9e18;
        if g.name = start ->> 0 and l.priority = (start -> 1)::bigint and l.head <= (start -> 2)::bigint then
          l.head := start -> 2;
          from_rank := start -> 3;
        end if;
        return query
          select r.id collate "default", jsonb_build_array(g.name, l.priority, r.position, r.rank) from records r
          where r.queue = q.queue and r.group_name = g.name and r.priority = l.priority
            and r.position is not null and (r.position, r.rank) >= (l.head, from_rank)
          order by r.position, r.rank limit most;
        get diagnostics size = row_count;
        most := most - size;
      end loop;
    end loop;
  elsif of_state = 'active' then
    return query
      select k.id collate "default", jsonb_build_array(s.token, s.serial, k.n) from leases s, unnest(s.ids) with ordinality k (id, n)
      where s.queue = q.queue and s.group_name = coalesce(of_group, s.group_name) and get_bit(s.held, k.n::integer - 1) = 1
        and (start is null or (s.token, s.serial, k.n) >= (start ->> 0, (start -> 1)::bigint, (start -> 2)::bigint))
      order by s.token, s.serial, k.n limit most;
  elsif of_state in ('delayed', 'blocked') then
    return query execute format(
      'select id collate "default", jsonb_build_array(ready_at, rank) from records
      where queue = $1 and state = %L and %s and (ready_at, rank) >= ($3, $4) order by ready_at, rank limit $5',
      of_state, case when of_group is null then 'rank > 0' else 'group_name = $2' end)
    using q.queue, of_group, coalesce((start -> 0)::float8, 0), coalesce((start -> 1)::bigint, 0), most;
  else
    return query execute format(
      'select id collate "default", jsonb_build_array(serial) from ends
      where queue = $1 and state = $6 and %s and serial between (select $3) and $4 order by serial desc limit $5',
      case when of_group is null then 'serial > 0' else 'group_name = $2' end)
    using q.queue, of_group, case when of_state = 'dead' then 0 else q.kept_from end,
      coalesce((start -> 0)::bigint, q.serial), most, of_state;
  end if;
end $$;

-- A record as a scan or a `get` shows it. Null if there is none.
create function show_record(q states, wanted text, with_body boolean) returns json language plpgsql as $$
declare
  r records := locate(q, wanted);
  l leases;
  e ends;
  body text := '';
begin
  if r.id is null then return null; end if;
  if with_body then select s.body into body from records s where s.queue = q.queue and s.id = wanted; end if;
  if r.state = 'active' and q.has_jobs then l := lease_of(q, wanted); end if;
  if r.state in ('done', 'dead', 'cancelled') then
    select * into e from ends s where s.queue = q.queue and s.id = wanted;
  end if;
  if r.timed and r.ready_at <= q.now then r := ready(r, q.now, r.ready_at, false); end if;
  return json_strip_nulls(json_build_object(
    'id', r.id, 'body', body, 'state', r.state, 'attempts', coalesce(r.history[1], 0),
    'group', nullif(r.group_name, ''), 'priority', nullif(r.priority, 0), 'cost', r.cost, 'meta', r.meta,
    'timed', r.timed, 'parked', r.parked, 'resumable', case when e.id is null then r.resumable end,
    'cancelling', l.cancels ? r.id, 'key', r.job_key, 'progress', r.progress,
    'result', case when r.state = 'done' then e.detail end, 'error', r.error,
    'addedAt', floor(r.added_at), 'readyAt', floor(r.ready_at), 'startedAt', floor(coalesce(l.started_at, r.started_at)),
    'endedAt', floor(e.ended_at), 'endSerial', e.serial));
end $$;

-- Shows as many of these records, from the first, as fit.
create function show_records(q states, ids text[], with_bodies boolean, max_bytes bigint) returns json[]
language plpgsql as $$
declare
  entries json[] := '{}';
  entry json;
  id text;
begin
  foreach id in array coalesce(ids, '{}') loop
    exit when max_bytes <= 0;
    entry := show_record(q, id, with_bodies);
    entries := entries || entry;
    max_bytes := max_bytes - coalesce(octet_length(entry::text), 0);
  end loop;
  return entries;
end $$;

create function list_records(q states, request jsonb, max_bytes bigint) returns json language plpgsql as $$
declare
  most integer := request -> 'limit';
  ids text[];
  places jsonb[];
  entries json[];
begin
  select array_agg(f.id) filter (where f.id is not null), array_agg(f.place) into ids, places
  from find_records(q, request ->> 'state', request ->> 'group', request -> 'from', most + 1) f;
  entries := show_records(q, ids[:most], true, max_bytes);
  return json_build_object('entries', entries, 'next', places[cardinality(entries) + 1]);
end $$;

-- Some of the `limit` dead records that follow the serial `after`, less the first `offset`.
create function list_dead(q states, request jsonb, max_bytes bigint) returns json language plpgsql as $$
declare
  ids text[];
begin
  execute format(
    'select array(
      select id from ends where queue = $1 and state = ''dead'' and %s and serial > (select $3)
      order by serial offset $4 limit $5)',
    case when request ? 'group' then 'group_name = $2' else 'serial > 0' end)
  into ids using q.queue, request ->> 'group', (request -> 'after')::bigint, (request -> 'offset')::bigint,
    (request -> 'limit')::integer;
  return to_json(show_records(q, ids, true, max_bytes));
end $$;

-- Deletes some of the records that were added up to the serial `upTo`, or cancels them with `error` if
-- they are jobs. It takes the states in the order in which a record passes them, so none slips by.
-- Answers with their number, and with what to ask next.
create function clear_records(q states, request jsonb) returns states language plpgsql as $$
declare
  up_to bigint := coalesce((request -> 'upTo')::bigint, q.serial);
  states_left text[] := coalesce((request ->> 'states')::text[], '{blocked,delayed,waiting}');
  start jsonb := request -> 'from';
  room integer := part_size();
  gone records[] := '{}';
  f record;
  r records;
begin
  <<each_state>>
  while cardinality(states_left) > 0 loop
    for f in select * from find_records(q, states_left[1], request ->> 'group', start, room + 1) loop
      start := f.place;
      exit each_state when room = 0 or f.id is null;
      room := room - 1;
      r := read_record(q, f.id);
      if r.serial <= up_to and r.resumable is not true then gone := gone || r; end if;
    end loop;
    states_left := states_left[2:];
    start := null;
  end loop;
  if q.has_jobs then
    q := move_records(q, gone, array(select ended(u, 'cancelled', request ->> 'error') from unnest(gone) u));
  else
    delete from records s using unnest(gone) u where s.queue = u.queue and s.id = u.id;
    q := recount(q, gone, '{}');
  end if;
  q.hint_room := q.version;
  q.hint_idle := q.version;
  q.answer := json_build_object('count', cardinality(gone), 'next', case
    when start is not null then json_build_object('upTo', up_to, 'states', states_left::text, 'from', start)
  end);
  return q;
end $$;
