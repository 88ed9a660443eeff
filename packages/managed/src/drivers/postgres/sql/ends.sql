-- How records end, who is told of that, and how those that have ended are revived or removed.

-- Raises the version of ends. It does so even if nobody watches, so that a watcher who has been away
-- for too long finds a gap. Each entry is an id, a state, and the result or the error.
create function tell_ends(q states, endings ends[]) returns states language plpgsql as $$
declare
  previous bigint := q.hint_ends;
begin
  q.hint_ends := greatest(previous + 1, q.version);
  if q.watched_until > q.version then
    insert into news
    select q.queue, q.hint_ends, previous, q.now + 60000, json_agg(json_build_array(e.id, e.state, e.detail))
    from unnest(endings) e;
  end if;
  return q;
end $$;

-- The lists of ends that follow the version `after`, and the version that they reach. If they do not
-- follow it without a gap, there are none, and the version is the latest.
create function read_news(q states, after bigint, max_bytes bigint) returns json language plpgsql as $$
declare
  reached bigint := after;
  lists json[] := '{}';
  entry news;
begin
  for entry in select * from news n where n.queue = q.queue and n.version > after order by n.version loop
    exit when entry.previous <> reached or max_bytes <= 0;
    lists := lists || entry.ends;
    reached := entry.version;
    max_bytes := max_bytes - octet_length(entry.ends::text);
  end loop;
  if reached = after and after <> q.hint_ends then return json_build_object('after', after, 'version', q.hint_ends); end if;
  return json_build_object('after', after, 'version', reached, 'lists', lists);
end $$;

create function store_ends(q states, endings ends[]) returns states language plpgsql as $$
declare
  lone ends;
  kept bigint;
begin
  if coalesce(cardinality(endings), 0) = 0 then return q; end if;
  if cardinality(endings) = 1 then
    -- The query below takes longer to start than one end takes to store.
    lone := endings[1];
    lone.serial := q.serial + 1;
    insert into ends select lone.*;
    kept := (lone.state <> 'dead')::integer;
  else
    with stored as (
      insert into ends
      select e.queue, q.serial + e.ordinality, e.ended_at, e.started_at, e.id, e.group_name, e.state, e.detail
      from unnest(endings) with ordinality e returning state
    )
    select count(*) into kept from stored where state <> 'dead';
  end if;
  q.serial := q.serial + cardinality(endings);
  q.kept := q.kept + kept;
  if not q.has_jobs then return q; end if;
  if q.followers > 0 then q := notify_followers(q, array(select e.id from unnest(endings) e)); end if;
  return tell_ends(q, endings);
end $$;

-- Takes their ends from records, which must then be deleted or placed.
create function delete_ends(q states, ids text[]) returns states language plpgsql as $$
declare
  kept bigint;
begin
  with deleted as (
    delete from ends e using keys_of(q.queue, ids) k where e.queue = k.queue and e.id = k.id returning e.state
  )
  select count(*) into kept from deleted where state <> 'dead';
  q.kept := q.kept - kept;
  return q;
end $$;

-- Deletes records that have ended, with their own values and their keys.
create function remove_records(q states, ids text[], must_tell boolean) returns states language plpgsql as $$
declare
  dead records[] := '{}';
  r records;
begin
  if cardinality(ids) = 0 then return q; end if;
  for r.id, r.state, r.group_name, r.has_values, r.job_key in
    with deleted as (
      delete from records s using keys_of(q.queue, ids) k where s.queue = k.queue and s.id = k.id
      returning s.id, s.state, s.group_name, s.has_values, s.job_key
    )
    select * from deleted d where d.state = 'dead' or d.has_values or d.job_key is not null
  loop
    if r.state = 'dead' then dead := dead || r; end if;
    if r.has_values then
      delete from job_values v where v.queue = q.queue and v.space = 'job:' || r.id;
      delete from job_values v where v.queue = q.queue and v.space = 'history:' || r.id;
    end if;
    if r.job_key is not null then
      delete from job_values v where v.queue = q.queue and v.space = 'keys' and v.name = r.job_key and v.text = r.id;
    end if;
  end loop;
  q := delete_ends(q, ids);
  if cardinality(dead) > 0 then q := recount(q, dead, '{}'); end if;
  if not (must_tell and q.has_jobs) then return q; end if;
  return tell_ends(q, array(select row(null, null, null, null, id, null, 'removed', null)::ends from unnest(ids) id));
end $$;

-- Makes records that have ended waiting or blocked, with a blank history.
create function revive_records(q states, ids text[], new_state text) returns states language plpgsql as $$
declare
  id text;
  gone records[] := '{}';
  placed records[] := '{}';
  r records;
begin
  foreach id in array ids loop
    r := locate(q, id);
    gone := gone || r;
    r := ready(ended(r, r.state, case when r.state = 'dead' and q.has_jobs then r.error end), q.now, q.now, false);
    r.state := new_state;
    r.history := null;
    placed := placed || r;
  end loop;
  return move_records(delete_ends(q, ids), gone, placed);
end $$;

-- Removes, or with `revive` puts back, the dead records with these `ids`, or else some of those whose
-- ends lie past the serial `after` and not past `upTo`. Answers as `clear_records` does.
create function take_dead(q states, request jsonb) returns states language plpgsql as $$
declare
  up_to bigint := coalesce((request -> 'upTo')::bigint, q.serial);
  ids text[];
  reached bigint;
begin
  if not request ? 'ids' then
    select array_agg(d.id), case when count(*) = part_size() then max(d.serial) end into ids, reached from (
      select e.id, e.serial from ends e
      where e.queue = q.queue and e.state = 'dead' and e.serial > 0
        and e.serial > coalesce((request -> 'after')::bigint, 0) and e.serial <= up_to
      order by e.serial limit part_size()) d;
  elsif q.has_jobs then
    select array_agg(e.id order by e.serial) into ids
    from keys_of(q.queue, array(select distinct jsonb_array_elements_text(request -> 'ids'))) k
    join ends e on e.queue = k.queue and e.id = k.id where e.state = 'dead';
  else
    -- A batch's dead item is known by the serial of its end.
    select array_agg(e.id order by e.serial) into ids
    from (select distinct given from jsonb_array_elements_text(request -> 'ids') given where given ~ '^[1-9][0-9]{0,14}$') named,
      lateral (
        select * from ends s where s.queue = q.queue and s.state = 'dead' and s.serial > 0 and s.serial = named.given::bigint
        offset 0) e;
  end if;
  ids := coalesce(ids, '{}');
  q := case when request ? 'revive' then revive_records(q, ids, 'waiting') else remove_records(q, ids, true) end;
  q.answer := json_build_object('count', cardinality(ids), 'next', case
    when reached is not null then json_build_object('upTo', up_to, 'after', reached)
  end);
  return q;
end $$;

-- Answers with the time until another job may go.
create function prune_jobs(q states, request jsonb) returns states language plpgsql as $$
declare
  keep float8 := request -> 'keep';
  grace float8 := least(keep, (request -> 'grace')::float8);
  surplus bigint := q.kept - (request -> 'maxKept')::bigint;
  since bigint := q.kept_from;
  ids text[] := '{}';
  left_for float8;
  e record;
begin
  for e in
    (select s.id, s.serial, s.ended_at from ends s
      where s.queue = q.queue and s.state = 'done' and s.serial > 0 and s.serial >= since order by s.serial)
    union all
    (select s.id, s.serial, s.ended_at from ends s
      where s.queue = q.queue and s.state = 'cancelled' and s.serial > 0 and s.serial >= since order by s.serial)
    order by serial
  loop
    left_for := e.ended_at - q.now + case when cardinality(ids) < surplus then grace else keep end;
    if left_for > 0 or cardinality(ids) = part_size() then
      q.answer := to_json(greatest(0, ceil(left_for)));
      exit;
    end if;
    ids := ids || e.id;
    q.kept_from := e.serial + 1;
  end loop;
  return remove_records(q, ids, false);
end $$;
