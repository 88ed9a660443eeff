-- Which records are let in. `QueueDriver.add` has the rules.

-- The letter of a record that the stored options refuse: unordered or keyless.
create function refusal(options jsonb, priority integer, keyed_by text) returns text language sql immutable as $$
  select case
    when priority <> 0 and (options -> 'perGroup' -> 'ordered')::boolean then 'u'
    when options ? 'unique' and (keyed_by in ('key', options ->> 'unique')) is not true then 'k'
  end
$$;

create function debounced_until(q states, ready_at float8, first_added float8) returns float8
language sql immutable as $$
  select greatest(ready_at, least(
    q.now + (q.options -> 'debounce' -> 'wait')::float8,
    first_added + (q.options -> 'debounce' -> 'maxWait')::float8))
$$;

-- A waiting or delayed record with this key. Adding 0 keeps the planner from the primary key.
create function find_twin(q states, digest text, must_be_debounced boolean) returns records language plpgsql as $$
declare
  r records;
begin
  for r in select * from records s where s.key = digest and s.state <> 'dead' and s.queue + 0 = q.queue loop
    continue when must_be_debounced and r.debounced_at is null;
    r.body := null;
    if r.state = 'delayed' or r.position >= lane_head(q, r.group_name, r.priority) then return r; end if;
  end loop;
  return null;
end $$;

create function is_blocked(one jsonb) returns boolean language sql immutable as $$
  select (one ->> 'blocked')::boolean is true
$$;

-- The row for the `n`th record of an add.
create function new_record(q states, one jsonb, n bigint, drops_priority boolean) returns records
language sql stable as $$
  select row(
    q.queue, q.serial + n, case when one ->> 'delay' is null and not is_blocked(one) then q.serial + n end, q.serial + n,
    q.now + coalesce((one ->> 'delay')::float8, 0), q.now,
    case when drops_priority then 0 else coalesce((one ->> 'priority')::integer, 0) end,
    coalesce(one ->> 'job', (q.serial + n)::text), coalesce(one ->> 'group', ''),
    case when is_blocked(one) then 'blocked' when (one ->> 'delay')::float8 > 0 then 'delayed' else 'waiting' end,
    one ->> 'body', one ->> 'key', (one ->> 'cost')::numeric, one ->> 'meta', one ->> 'jobKey', one ? 'values',
    one ->> 'delay' is not null and not is_blocked(one),
    null, null, null, null, null, null, null, null, null, null
  )::records
$$;

-- Whether `store_job_terms` has anything to do for this record of an add.
create function has_terms(one jsonb) returns boolean language sql immutable as $$
  select one ?| '{values,jobKey,follower}'
$$;

-- Answers with a letter for each record: added, replaced, duplicate, full, group full, unordered or
-- keyless. With no `capacity`, none is refused but a duplicate, and an ordered queue drops the priority.
-- With `any_key`, a job's key makes no duplicate.
create function add_records(q states, list jsonb, capacity numeric, any_key boolean) returns states
language plpgsql as $$
declare
  drops_priority boolean := capacity is null and (q.options -> 'perGroup' -> 'ordered')::boolean;
  group_capacity numeric := case when capacity is not null then q.options -> 'perGroup' -> 'capacity' end;
  debounces boolean := q.options ? 'debounce';
  room numeric;
  lone jsonb;
  offered records[];
  -- A ? stands for a record that may have a twin.
  letters text[];
  given_identities text[];
  has_repeats boolean := false;
  -- The subscripts of the jobs that bring values, a key or a follower.
  with_terms integer[];
  admitted records[] := '{}';
  -- For each record in `admitted`, its key or else its id, and its job's key.
  identities text[] := '{}';
  job_keys text[] := '{}';
  group_names text[] := '{}';
  group_sizes bigint[] := '{}';
  n integer;
  at integer;
  r records;
  twin records;
  g groups;
begin
  if q.next_due <= q.now then q := promote(q); end if;
  room := capacity - q.waiting - q.delayed - q.blocked + q.parked;
  if jsonb_array_length(list) = 1 then
    -- The query below takes longer to start than one record takes to store.
    lone := list -> 0;
    offered := array[new_record(q, lone, 1, drops_priority)];
    letters := array[coalesce(
      case when capacity is not null then refusal(q.options, (lone ->> 'priority')::integer, lone ->> 'keyedBy') end,
      case
        when lone ? 'jobKey' or lone ->> 'key' is not null then '?'
        when q.has_jobs and (read_record(q, lone ->> 'job')).id is not null then '?'
      end,
      'a')];
    with_terms := case when has_terms(lone) then array[1] end;
  else
    select
      array_agg(new_record(q, o.one, o.n, drops_priority)),
      array_agg(coalesce(
        case when capacity is not null then refusal(q.options, (o.one ->> 'priority')::integer, o.one ->> 'keyedBy') end,
        case
          when o.one ? 'jobKey' then '?'
          when job is not null then (select '?' from records s where s.queue = q.queue and s.id = job)
          when its_key is null then null
          when debounces then '?'
          else (select '?' from records s where s.key = its_key and s.state <> 'dead' and s.queue + 0 = q.queue limit 1)
        end,
        'a')),
      array_agg(coalesce(its_key, job)) filter (where coalesce(its_key, job) is not null),
      array_agg(o.n) filter (where has_terms(o.one))
    into offered, letters, given_identities, with_terms
    from jsonb_array_elements(list) with ordinality o (one, n),
      lateral (select o.one ->> 'job' as job, o.one ->> 'key' as its_key) identity;
    -- In the query above, `distinct` would have PostgreSQL 16 and later sort the rows for every aggregate.
    if given_identities is not null then
      has_repeats := (select count(*) > count(distinct one collate "C") from unnest(given_identities) one);
    end if;
  end if;

  if 'a' = all (letters) and not has_repeats and group_capacity is null and (cardinality(offered) > room) is not true then
    admitted := offered;
  else
    n := 0;
    foreach r in array offered loop
      n := n + 1;
      continue when letters[n] in ('u', 'k');
      if letters[n] = '?' or has_repeats then
        at := case when has_repeats then array_position(identities, coalesce(r.key, r.id)) end;
        twin := case
          when at is not null then admitted[at]
          when letters[n] = 'a' then null
          when q.has_jobs then read_record(q, r.id)
          else find_twin(q, r.key, debounces)
        end;
        if debounces and r.key is not null and twin.id is null then
          r := ready(r, q.now, debounced_until(q, r.ready_at, q.now), null);
          r.position := case when not r.timed then r.serial end;
          r.debounced_at := q.now;
        elsif debounces and r.key is not null then
          if twin.timed then twin.ready_at := debounced_until(q, r.ready_at, twin.debounced_at); end if;
          if at is null then
            q := replace_content(q, twin, list -> n - 1);
          else
            twin.body := r.body;
            twin.cost := r.cost;
            twin.meta := r.meta;
            admitted[at] := twin;
          end if;
          letters[n] := 'r';
          continue;
        elsif twin.id is not null or (r.job_key is not null and not any_key and (
          r.job_key = any (job_keys)
          or (locate(q, read_value(q, 'keys', r.job_key))).state not in ('done', 'dead', 'cancelled')
        )) then
          letters[n] := 'd';
          continue;
        end if;
      end if;
      if group_capacity is not null then
        at := array_position(group_names, r.group_name);
        if at is null then
          g := read_group(q, r.group_name);
          at := cardinality(group_names) + 1;
          group_names[at] := g.name;
          group_sizes[at] := g.waiting + g.delayed + g.blocked - g.parked;
        end if;
      end if;
      letters[n] := case when cardinality(admitted) >= room then 'f' when group_sizes[at] >= group_capacity then 'g' else 'a' end;
      if letters[n] <> 'a' then
        q.refused := true;
        continue;
      end if;
      admitted := admitted || r;
      if group_capacity is not null then group_sizes[at] := group_sizes[at] + 1; end if;
      if has_repeats then identities := identities || coalesce(r.key, r.id); end if;
      if r.job_key is not null then job_keys := job_keys || r.job_key; end if;
    end loop;
  end if;

  insert into records select * from unnest(admitted);
  q := recount(q, '{}', admitted);
  q.serial := q.serial + cardinality(offered) - cardinality(admitted);
  foreach n in array coalesce(with_terms, '{}') loop
    if letters[n] = 'a' then q := store_job_terms(q, list -> n - 1); end if;
  end loop;
  q.answer := to_json(array_to_string(letters, ''));
  return q;
end $$;

-- Stores the key, the values and the follower of a job that has just been added.
create function store_job_terms(q states, job jsonb) returns states language plpgsql as $$
begin
  if job ? 'jobKey' then
    q := put_values(q, jsonb_build_array(jsonb_build_object('space', 'keys', 'name', job -> 'jobKey', 'text', job -> 'job')));
  end if;
  if job ? 'follower' then
    q.followers := q.followers + add_follower(q, job ->> 'job', job -> 'follower' ->> 'space', job -> 'follower' ->> 'tag');
  end if;
  return put_values(q, job -> 'values');
end $$;
