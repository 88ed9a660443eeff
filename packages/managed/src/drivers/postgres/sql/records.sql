-- Finding a record, and moving it from one state to another. A value of the type `records` that is
-- handed around has no body, so that a large one is neither read nor written again.

-- Null if the group has no lane of that priority.
create function lane_head(q states, of_group text, of_priority integer) returns bigint language plpgsql as $$
declare
  l lane;
begin
  foreach l in array (read_group(q, of_group)).lanes loop
    if l.priority = of_priority then return l.head; end if;
  end loop;
  return null;
end $$;

-- The row of a lease that holds this record. There are no more of these rows than workers.
create function lease_of(q states, wanted text) returns leases language plpgsql as $$
declare
  l leases;
begin
  select * into l from leases s
  where s.queue = q.queue and s.deadline >= q.next_deadline and s.deadline > 0
    and get_bit(s.held, array_position(s.ids, wanted) - 1) = 1
  order by s.deadline limit 1;
  return l;
end $$;

-- A record as it is stored. All null if there is none.
create function read_record(q states, wanted text) returns records language plpgsql as $$
declare
  r records;
begin
  select * into r from records s where s.queue = q.queue and s.id = wanted;
  r.body := null;
  return r;
end $$;

-- As `read_record`, with what its end or its lane says of it. One that is due is not yet `waiting`.
create function locate(q states, wanted text) returns records language plpgsql as $$
declare
  r records := read_record(q, wanted);
  e ends;
begin
  if r.id is null or r.state in ('delayed', 'blocked') then return r; end if;
  select * into e from ends s where s.queue = q.queue and s.id = wanted;
  if found then
    r.state := e.state;
    r.error := case when e.state <> 'done' then e.detail end;
    if e.started_at is not null then
      r.started_at := e.started_at;
      r.history := array[coalesce(r.history[1], 0) + 1, 0, 0, 0];
    end if;
  elsif (r.position >= lane_head(q, r.group_name, r.priority)) is not true then
    r.state := 'active';
  end if;
  return r;
end $$;

-- Makes a record waiting, or delayed if `ready_at` is to come.
create function ready(r records, now float8, ready_at float8, to_front boolean) returns records
language plpgsql immutable as $$
begin
  r.timed := ready_at > now;
  r.state := case when r.timed then 'delayed' else 'waiting' end;
  r.ready_at := ready_at;
  r.to_front := to_front;
  r.parked := null;
  return r;
end $$;

-- Makes a record dead or cancelled.
create function ended(r records, state text, error text) returns records language plpgsql immutable as $$
begin
  r.state := state;
  r.error := error;
  r.timed := null;
  r.lost := null;
  r.excused := null;
  r.to_front := null;
  r.parked := null;
  r.resumable := null;
  return r;
end $$;

create function count_change_of(r records, change bigint) returns count_change language plpgsql immutable as $$
begin
  return row(
    r.group_name, r.priority, r.state, r.to_front, r.parked, change, 1::bigint,
    case when r.timed and change > 0 then r.ready_at end)::count_change;
end $$;

-- A group's changes stand together, with those that went before those that came.
create function count_changes_of(gone records[], placed records[]) returns count_change[] language plpgsql immutable as $$
begin
  -- The query below takes longer to start than one record takes to store.
  if cardinality(placed) = 1 and cardinality(gone) = 0 then return array[count_change_of(placed[1], 1)]; end if;
  if cardinality(placed) = 1 and cardinality(gone) = 1 then
    return array[count_change_of(gone[1], -1), count_change_of(placed[1], 1)];
  end if;
  return array(
    select row(
      r.group_name, r.priority, r.state, r.to_front, r.parked, sum(r.change),
      min(r.ordinality), min(r.ready_at) filter (where r.timed and r.change > 0))::count_change
    from (
      select 1 as change, * from unnest(placed) with ordinality
      union all select -1, * from unnest(gone) with ordinality
    ) r
    group by r.group_name, r.change, r.priority, r.state, r.to_front, r.parked order by r.group_name, r.change);
end $$;

-- Keeps the counts and lanes of the queue and its groups true, once rows have been written: `gone`
-- as they were, and `placed` as they are. The positions of those lie past `q.serial`.
create function recount(q states, gone records[], placed records[]) returns states language plpgsql as $$
declare
  part count_change;
  g groups;
  l lane;
  slot integer;
begin
  foreach part in array count_changes_of(gone, placed) loop
    continue when part.state in ('done', 'cancelled');
    if part.group_name is distinct from g.name then
      if g.name is not null then q := save_group(q, g); end if;
      g := read_group(q, part.group_name);
    end if;
    case part.state
      when 'waiting' then
        g.waiting := g.waiting + part.change;
        q.waiting := q.waiting + part.change;
        slot := 1;
        while (g.lanes[slot]).priority > part.priority loop slot := slot + 1; end loop;
        l := g.lanes[slot];
        if l.priority is distinct from part.priority then
          -- It starts a stride past the clock too, or newcomers would starve a backlog.
          l := row(
            part.priority, q.serial + 1, 0, coalesce(q.clocks[part.priority], 0) + 1 / share_of(g.overrides),
            q.serial + part.first);
          g.lanes := g.lanes[:slot - 1] || l || g.lanes[slot:];
        end if;
        l.size := l.size + part.change;
        -- New lanes take turns in the order of their first records.
        l.serial := least(l.serial, q.serial + part.first);
        if l.size > 0 then g.lanes[slot] := l; else g.lanes := g.lanes[:slot - 1] || g.lanes[slot + 1:]; end if;
        if q.lingering and part.change > 0 then
          q.hint_work := q.version;
          q.lingering := false;
        end if;
      when 'delayed' then
        g.delayed := g.delayed + part.change;
        q.delayed := q.delayed + part.change;
      when 'blocked' then
        g.blocked := g.blocked + part.change;
        q.blocked := q.blocked + part.change;
      when 'dead' then
        g.dead := g.dead + part.change;
        q.dead := q.dead + part.change;
    end case;
    if part.parked then
      g.parked := g.parked + part.change;
      q.parked := q.parked + part.change;
    end if;
    if part.to_front and part.state <> 'waiting' then g.holders := g.holders + part.change; end if;
    if part.due < q.next_due then
      q.next_due := part.due;
      q.hint_work := q.version;
    end if;
    if q.refused and part.change < 0 then
      q.hint_room := q.version;
      q.refused := false;
    end if;
  end loop;
  if g.name is not null then q := save_group(q, g); end if;
  q.serial := q.serial + cardinality(placed);
  return q;
end $$;

-- Stores records as `placed` has them. `gone` has them as they were, unless they were leased or have
-- just lost their ends. They keep their order in a lane, but at its front a later time goes ahead.
create function move_records(q states, gone records[], placed records[]) returns states language plpgsql as $$
declare
  endings ends[];
begin
  if cardinality(placed) = 0 then return q; end if;
  with moved as (
    update records r set
      position = case
        when u.state = 'waiting' and u.to_front then coalesce(lane_head(q, u.group_name, u.priority), q.serial + 1)
        when u.state = 'waiting' then q.serial + u.ordinality
      end,
      rank = case when u.state = 'waiting' and u.to_front then -q.serial - u.from_back else q.serial + u.ordinality end,
      to_front = u.to_front and u.state <> 'waiting',
      error = case when u.state not in ('dead', 'cancelled') then u.error end,
      (state, ready_at, timed, group_name, priority, cost, meta, debounced_at, history, lost, excused, parked, resumable, started_at) =
      (u.state, u.ready_at, u.timed, u.group_name, u.priority, u.cost, u.meta, u.debounced_at, u.history, u.lost, u.excused, u.parked, u.resumable, u.started_at)
    from (
      select *, row_number() over (order by ready_at, ordinality desc) as from_back from unnest(placed) with ordinality
    ) u
    where r.queue = u.queue and r.id = u.id
  )
  select array_agg(row(u.queue, null, q.now, null, u.id, u.group_name, u.state, u.error)::ends) into endings
  from unnest(placed) u where u.state in ('dead', 'cancelled');
  return store_ends(recount(q, gone, placed), endings);
end $$;

-- Moves some of the records that are due to their lanes.
create function promote(q states) returns states language plpgsql as $$
declare
  since float8 := q.next_due;
  gone records[] := '{}';
  placed records[] := '{}';
  r records;
begin
  q.next_due := 'infinity';
  for r in
    select * from records s where s.queue = q.queue and s.timed and s.ready_at >= since order by s.ready_at, s.rank
  loop
    if r.ready_at > q.now or cardinality(gone) = part_size() then
      q.next_due := r.ready_at;
      exit;
    end if;
    r.body := null;
    gone := gone || r;
    placed := placed || ready(r, q.now, r.ready_at, r.to_front);
  end loop;
  return move_records(q, gone, placed);
end $$;

-- Gives a record that keeps its place another `body`, `cost` and `meta`, and another time if it is timed.
create function replace_content(q states, r records, content jsonb) returns states language plpgsql as $$
begin
  update records s
  set body = content ->> 'body', cost = (content -> 'cost')::numeric, meta = content ->> 'meta', ready_at = r.ready_at
  where s.queue = q.queue and s.id = r.id;
  if r.timed and r.ready_at < q.next_due then
    q.next_due := r.ready_at;
    q.hint_work := q.version;
  end if;
  -- A rate may allow the new cost sooner, or later.
  if r.state = 'waiting' then q := save_group(q, read_group(q, r.group_name)); end if;
  return q;
end $$;
