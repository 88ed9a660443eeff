-- Dumps and loads whole records. `Transfer` in the contract has the rules.

-- A `WholeRecord`, but for its history, which is a list.
create function dump_record(q states, wanted text) returns json language plpgsql as $$
declare
  r records := locate(q, wanted);
  l leases;
  ended_at float8;
  followed json;
begin
  if r.state = 'active' then
    l := lease_of(q, wanted);
    if r.lost is null then
      r.lost := (select sum(bit_count(s.held)) from leases s where s.queue = q.queue and s.token = l.token);
      r.excused := l.excused;
    end if;
  elsif r.state in ('done', 'dead', 'cancelled') then
    select e.ended_at, e.detail into ended_at, r.error from ends e where e.queue = q.queue and e.id = wanted;
    r := ended(r, r.state, r.error);
    r.debounced_at := null;
  end if;
  if q.followers > 0 then
    select json_agg(json_build_array(f.space, f.tag)) into followed from followers f where f.queue = q.queue and f.job = wanted;
  end if;
  return json_strip_nulls(json_build_object(
    'id', r.id, 'state', r.state, 'body', (select s.body from records s where s.queue = q.queue and s.id = wanted),
    'group', nullif(r.group_name, ''), 'priority', nullif(r.priority, 0), 'cost', r.cost, 'meta', r.meta,
    'history', r.history, 'lost', r.lost, 'excused', r.excused, 'holdsGroup', r.to_front,
    'readyAt', case when ended_at is null and (r.timed or r.parked is not true) then floor(r.ready_at) end,
    'endedAt', floor(ended_at), case r.state when 'done' then 'result' else 'error' end, r.error,
    'digest', r.key, 'debouncedAt', floor(r.debounced_at), 'key', r.job_key,
    'addedAt', case when q.has_jobs then floor(r.added_at) end,
    'startedAt', case when q.has_jobs then floor(coalesce(l.started_at, r.started_at)) end,
    'progress', r.progress, 'parked', r.parked, 'resumable', r.resumable, 'cancel', l.cancels ->> r.id,
    'followers', followed));
end $$;

create function dump_records(q states, of_state text, start jsonb, max_bytes bigint) returns json language plpgsql as $$
declare
  ids text[];
  places jsonb[];
  entries json[] := '{}';
  entry json;
  one text;
begin
  if of_state in ('done', 'dead', 'cancelled') then
    select array_agg(f.id), array_agg(to_jsonb(f.serial)) into ids, places from (
      select e.id, e.serial from ends e
      where e.queue = q.queue and e.state = of_state and e.serial > 0 and e.serial >= coalesce(start::bigint, 0)
      order by e.serial limit part_size() + 1) f;
  else
    select array_agg(f.id) filter (where f.id is not null), array_agg(f.place) into ids, places
    from find_records(q, of_state, null, start, part_size() + 1) f;
  end if;
  foreach one in array coalesce(ids[:part_size()], '{}') loop
    exit when max_bytes <= 0;
    entry := dump_record(q, one);
    entries := entries || entry;
    max_bytes := max_bytes - octet_length(entry::text);
  end loop;
  return json_build_object('entries', entries, 'next', places[cardinality(entries) + 1]);
end $$;

create function dump_values(q states, start jsonb, max_bytes bigint) returns json language plpgsql as $$
declare
  first_space text := coalesce(start ->> 0, '');
  first_name text := coalesce(start ->> 1, '');
  entries json[] := '{}';
  one record;
begin
  for one in
    select v.space, v.name, v.text from job_values v
    where v.queue = q.queue and (v.space, v.name) >= (first_space collate "C", first_name collate "C")
    order by v.space, v.name
  loop
    if cardinality(entries) = part_size() or max_bytes <= 0 then
      return json_build_object('entries', entries, 'next', json_build_array(one.space, one.name));
    end if;
    entries := entries || to_json(one);
    max_bytes := max_bytes - octet_length(one.text);
  end loop;
  return json_build_object('entries', entries);
end $$;

-- Deletes some of a queue's rows, and answers whether there are more. The counts go first, so that no
-- other call looks for what is gone.
create function erase_queue(q states) returns states language plpgsql as $$
declare
  most integer := 10 * part_size();
  each_table text;
  deleted bigint;
begin
  q.waiting := 0;
  q.delayed := 0;
  q.blocked := 0;
  q.parked := 0;
  q.dead := 0;
  q.kept := 0;
  q.followers := 0;
  q.tiers := '{}';
  foreach each_table in array '{groups,records,ends,followers,job_values}'::text[] loop
    execute format('delete from %1$I where ctid = any (array(select ctid from %1$I where queue = $1 limit $2))', each_table)
    using q.queue, most;
    get diagnostics deleted = row_count;
    if deleted = most then
      q.answer := '"more"';
      exit;
    end if;
  end loop;
  return q;
end $$;

create function load_records(q states, list jsonb) returns states language plpgsql as $$
declare
  placed records[];
  kept bigint;
begin
  -- An item that is added here has its serial for an id, so no later one may get that of a copy.
  if not q.has_jobs then
    q.serial := greatest(q.serial, (
      select max(o.id::bigint) from jsonb_to_recordset(list) as o (id text) where o.id ~ '^[0-9]{1,15}$'));
  end if;
  with given as (
    select * from rows from (jsonb_to_recordset(list) as (
      id text, state text, body text, "group" text, priority integer, cost numeric, meta text, history bigint[],
      lost integer, excused boolean, "readyAt" float8, "endedAt" float8, "holdsGroup" boolean, error text, digest text,
      "debouncedAt" float8, key text, "addedAt" float8, "startedAt" float8, progress text, result text,
      parked boolean, resumable boolean
    )) with ordinality
  ), stored_ends as (
    insert into ends
    select q.queue, q.serial + o.ordinality, o."endedAt", null, o.id, coalesce(o."group", ''), o.state, coalesce(o.result, o.error)
    from given o where o."endedAt" is not null
  )
  select
    array_agg(row(
      q.queue, q.serial + o.ordinality, case when o.state = 'waiting' then q.serial + o.ordinality end, q.serial + o.ordinality,
      coalesce(o."readyAt", o."endedAt", q.now), coalesce(o."addedAt", q.now), coalesce(o.priority, 0),
      o.id, coalesce(o."group", ''), o.state, o.body, o.digest, o.cost, o.meta, o.key, null,
      o.state = 'delayed' or (o.parked and o."readyAt" is not null), o."debouncedAt", o.history, nullif(o.lost, 0), o.excused,
      o."holdsGroup", nullif(o.parked, false), o.resumable, o."startedAt", o.progress, case when o."endedAt" is null then o.error end
    )::records order by o.ordinality),
    count(*) filter (where o.state in ('done', 'cancelled'))
  into placed, kept from given o;
  -- As for any done job, its row says `waiting`, and only its end tells otherwise.
  insert into records
  select r.queue, r.serial, r.position, r.rank, r.ready_at, r.added_at, r.priority, r.id, r.group_name,
    replace(r.state, 'done', 'waiting'), r.body, r.key, r.cost, r.meta, r.job_key, r.has_values, r.timed, r.debounced_at,
    r.history, r.lost, r.excused, r.to_front, r.parked, r.resumable, r.started_at, r.progress, r.error
  from unnest(placed) r;
  q.kept := q.kept + kept;
  return recount(q, '{}', placed);
end $$;

-- The request is a `LoadPart`.
create function load_part(q states, request jsonb) returns states language plpgsql as $$
begin
  if q.options -> 'copying' is distinct from request -> 'expect' then
    q.answer := '"refused"';
    return q;
  end if;
  q.options := jsonb_strip_nulls(q.options || jsonb_build_object('copying', request -> 'next'));
  q.answer := '"done"';
  if (request -> 'erase')::boolean then q := erase_queue(q); end if;
  if jsonb_array_length(request -> 'records') > 0 then q := load_records(q, request -> 'records'); end if;
  if request ? 'totals' then
    q.outcomes := request -> 'totals' -> 'outcomes';
    update queues s
    set last_error = request #>> '{totals,lastError,json}', last_error_at = (request #> '{totals,lastError,at}')::float8
    where s.id = q.queue;
  end if;
  return q;
end $$;
