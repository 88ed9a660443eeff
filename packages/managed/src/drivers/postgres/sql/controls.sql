-- Limits and pauses, and how a queue and its groups stand.

create function paused_after(request jsonb, paused_until float8, now float8) returns float8
language sql immutable as $$
  select case request ->> 'kind'
    when 'pause' then 'infinity'
    when 'resume' then 0
    when 'pauseFor' then greatest(paused_until, now + (request -> 'ms')::float8)
    else paused_until
  end
$$;

create function overrides_after(request jsonb, overrides jsonb) returns jsonb
language sql immutable as $$
  select case when request ->> 'kind' = 'overrides' then coalesce(kept || given, kept, given) else overrides end
  from nullif(request -> 'overrides', 'null') as given,
    (select jsonb_object_agg(key, value) as kept from jsonb_each(overrides) where request -> 'keep' ? key) as stored
$$;

-- The request is a `ControlChange`.
create function change_controls(q states, request jsonb) returns states language plpgsql as $$
declare
  was states := q;
  g groups;
begin
  if request ? 'group' then
    g := read_group(q, request ->> 'group');
    g.overrides := overrides_after(request, g.overrides);
    g.paused_until := paused_after(request, g.paused_until, q.now);
    q.hint_controls := q.version;
    return save_group(q, g);
  end if;

  q.options := jsonb_strip_nulls(q.options || coalesce(request -> 'options', '{}'));
  if (request -> 'ifAbsent')::boolean then q.options := q.options || was.options; end if;
  q.overrides := overrides_after(request, q.overrides);
  q.paused_until := paused_after(request, q.paused_until, q.now);
  if (q.options, q.overrides, q.paused_until) is not distinct from (was.options, was.overrides, was.paused_until) then
    return q;
  end if;
  q.limits := coalesce(q.options -> 'fleet', '{}') || coalesce(q.overrides, '{}');
  q.hint_work := q.version;
  q.hint_room := q.version;
  q.hint_controls := q.version;
  -- The queue's costRate bears on a group too: its own rates do not hold a record that is too costly.
  if (q.options -> 'perGroup', q.limits -> 'costRate') is distinct from (was.options -> 'perGroup', was.limits -> 'costRate') then
    q.review_from := '';
    q := review_groups(q);
  end if;
  return q;
end $$;

create function show_counts(q states) returns json language sql stable as $$
  select json_build_object(
    'waiting', q.waiting, 'delayed', q.delayed, 'active', q.active, 'dead', q.dead,
    'blocked', case when q.has_jobs then q.blocked end,
    'nextDelayed', case when q.delayed + q.parked > 0 then nullif(greatest(0, ceil(q.next_due - q.now)), 'infinity') end)
$$;

create function show_fleet(q states) returns json language plpgsql as $$
begin
  return (
    select json_build_object(
      'overrides', q.overrides, 'paused', q.paused_until > q.now,
      'pausedUntil', case when q.paused_until > q.now then nullif(ceil(q.paused_until), 'infinity') end,
      'waiting', q.waiting, 'delayed', q.delayed, 'active', q.active, 'heldBy', (queue_hold(q)).reason,
      'parked', q.parked, 'options', q.options, 'outcomes', q.outcomes,
      'lastError', case when s.last_error is not null
        then json_build_object('json', s.last_error, 'at', floor(s.last_error_at))
      end)
    from (select) one left join queues s on s.id = q.queue);
end $$;

create function show_group(q states, g groups) returns json language plpgsql as $$
begin
  return json_build_object(
    'group', g.name, 'overrides', g.overrides, 'paused', g.paused_until > q.now,
    'pausedUntil', case when g.paused_until > q.now then nullif(ceil(g.paused_until), 'infinity') end,
    'waiting', g.waiting, 'delayed', g.delayed, 'active', g.active, 'blocked', g.blocked, 'dead', g.dead,
    'heldBy', (group_hold(q, g)).reason,
    'oldest', (
      select floor(min((
        select r.ready_at from records r
        where r.queue = q.queue and r.group_name = g.name and r.priority = l.priority and r.position >= l.head
        order by r.position, r.rank limit 1)))
      from unnest(g.lanes) l));
end $$;

create function list_groups(q states, request jsonb) returns json language plpgsql as $$
declare
  entries json[] := '{}';
  next json;
  seen integer := 0;
  g groups;
begin
  if request ? 'only' then
    return json_build_object('entries', array[show_group(q, read_group(q, request ->> 'only'))]);
  end if;
  for g in
    select * from groups s where s.queue = q.queue and s.name >= coalesce(request -> 'from' ->> 0, '') order by s.name
  loop
    seen := seen + 1;
    if cardinality(entries) = (request -> 'limit')::integer or seen > 5 * part_size() then
      next := json_build_array(g.name);
      exit;
    end if;
    if g.expires_at is null or g.paused_until > q.now then entries := entries || show_group(q, g); end if;
  end loop;
  return json_build_object('entries', entries, 'next', next);
end $$;
