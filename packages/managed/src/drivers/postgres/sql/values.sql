-- The values of a job queue, and the notices among them.

create function read_value(q states, of_space text, of_name text) returns text language plpgsql as $$
begin
  return (select v.text from job_values v where v.queue = q.queue and v.space = of_space and v.name = of_name);
end $$;

-- Whether each value of a list reads as it says.
create function values_read(q states, list jsonb) returns boolean language plpgsql as $$
declare
  one jsonb;
begin
  for at in 0 .. coalesce(jsonb_array_length(list), 0) - 1 loop
    one := list -> at;
    if one ->> 'text' is distinct from read_value(q, one ->> 'space', one ->> 'name') then return false; end if;
  end loop;
  return true;
end $$;

-- As `put_values`, in a few statements for the whole list. Of two changes to a value the later holds.
create function put_many_values(q states, list jsonb) returns states language plpgsql as $$
declare
  new_owners text[];
  hints jsonb;
begin
  with changes as materialized (
    select distinct on (c.space, c.name) q.queue, c.space, c.name, c.text, k.kind,
      case when k.kind in ('job', 'history') and k.kind <> c.space then substr(c.space, length(k.kind) + 2) end as owner
    from rows from (jsonb_to_recordset(list) as (space text collate "C", name text collate "C", text text))
      with ordinality c (space, name, text, n), lateral (select split_part(c.space, ':', 1)) k (kind)
    order by c.space, c.name, c.n desc
  ), puts as materialized (
    -- `has_values` is null for a job that is unknown.
    select c.*, (select r.has_values is true from records r where r.queue = c.queue and r.id = c.owner) as has_values
    from changes c where c.text is not null
  ), removed as (
    delete from job_values v using changes c
    where c.text is null and v.queue = c.queue and v.space = c.space and v.name = c.name
  ), stored as (
    insert into job_values as v select p.queue, p.space, p.name, p.text from puts p
    where p.owner is null or p.has_values is not null
    on conflict (queue, space, name) do update set text = excluded.text where v.text <> excluded.text
  )
  select array_agg(distinct p.owner) filter (where not p.has_values),
    jsonb_object_agg('values:' || p.kind, q.version) filter (where p.owner is null and p.space <> 'keys')
  into new_owners, hints from puts p;
  if new_owners is not null then
    update records r set has_values = true from keys_of(q.queue, new_owners) k where r.queue = k.queue and r.id = k.id;
  end if;
  q.hint_values := q.hint_values || coalesce(hints, '{}');
  return q;
end $$;

-- Puts each value of a list, or removes it if it has no text.
create function put_values(q states, list jsonb) returns states language plpgsql as $$
declare
  its_space text;
  its_name text;
  its_text text;
  kind text;
  owner records;
begin
  if list is null then return q; end if;
  if jsonb_array_length(list) >= 8 then return put_many_values(q, list); end if;
  for at in 0 .. jsonb_array_length(list) - 1 loop
    its_space := list -> at ->> 'space';
    its_name := list -> at ->> 'name';
    its_text := list -> at ->> 'text';
    if its_text is null then
      delete from job_values v where v.queue = q.queue and v.space = its_space and v.name = its_name;
      continue;
    end if;
    kind := split_part(its_space, ':', 1);
    if kind in ('job', 'history') and kind <> its_space then
      owner := read_record(q, substr(its_space, length(kind) + 2));
      continue when owner.id is null;
      if owner.has_values is not true then
        update records r set has_values = true where r.queue = q.queue and r.id = owner.id;
      end if;
    elsif its_space <> 'keys' then
      q.hint_values := q.hint_values || jsonb_build_object('values:' || kind, q.version);
    end if;
    insert into job_values as v values (q.queue, its_space, its_name, its_text)
    on conflict (queue, space, name) do update set text = excluded.text where v.text <> excluded.text;
  end loop;
  return q;
end $$;

-- A page of a space, from the name `first_name` on.
create function list_values(q states, of_space text, first_name text, most integer, max_bytes bigint) returns json
language plpgsql as $$
declare
  entries json[] := '{}';
  next json;
  one record;
begin
  for one in
    select v.name, v.text from job_values v
    where v.queue = q.queue and v.space = of_space and v.name >= first_name order by v.name
  loop
    if cardinality(entries) = most or (max_bytes <= 0 and cardinality(entries) > 0) then
      next := json_build_array(one.name);
      exit;
    end if;
    entries := entries || json_build_array(one.name, one.text);
    max_bytes := max_bytes - octet_length(one.text);
  end loop;
  return json_build_object('entries', entries, 'next', next, 'now', floor(q.now));
end $$;

-- By id, the first page of the own space of each of these jobs. They share `max_bytes`.
create function first_values(q states, ids text[], max_bytes bigint) returns json language sql as $$
  select json_object_agg(id, list_values(q, 'job:' || id, '', part_size(), max_bytes / cardinality(ids))) from unnest(ids) id
$$;

-- Gives 1, or 0 if that tag follows the job in that space already.
create function add_follower(q states, job_id text, in_space text, its_tag text) returns integer language plpgsql as $$
begin
  insert into followers values (q.queue, job_id, sha256(convert_to(in_space || ' ' || its_tag, 'UTF8')), in_space, its_tag)
  on conflict do nothing;
  return found::integer;
end $$;

-- Puts a notice of each of these jobs, which have ended, in each space that asked for one.
create function notify_followers(q states, ids text[]) returns states language plpgsql as $$
declare
  notice record;
begin
  for notice in
    with asked as (
      delete from followers f using keys_of(q.queue, ids) k where f.queue = k.queue and f.job = k.id
      returning k.n, f.job, f.space, f.tag
    )
    select a.job, a.space, string_agg(a.tag, ' ') as tags, count(*) as size from asked a
    group by a.n, a.job, a.space order by a.n
  loop
    q.serial := q.serial + 1;
    q.followers := q.followers - notice.size;
    q := put_values(q, (
      select jsonb_build_array(jsonb_build_object(
        'space', notice.space, 'name', lpad(q.serial::text, 19, '0'),
        'text', concat_ws(chr(10), e.state, notice.tags, coalesce(e.detail, ''))))
      from ends e where e.queue = q.queue and e.id = notice.job));
  end loop;
  return q;
end $$;

-- Answers with the unknown ids, and how many of the requests it got through.
create function follow_jobs(q states, request jsonb, max_bytes bigint) returns states language plpgsql as $$
declare
  unknown_ids text[] := '{}';
  ended_ids text[] := '{}';
  reached integer := 0;
  one record;
begin
  for one in
    select f.id, f.tag, (select true from records r where r.queue = q.queue and r.id = f.id) as is_known,
      (select coalesce(octet_length(e.detail), 0) from ends e where e.queue = q.queue and e.id = f.id) as ended_bytes
    from jsonb_to_recordset(request -> 'requests') as f (id text, tag text)
  loop
    if one.ended_bytes is not null and one.id <> all (ended_ids) then
      exit when max_bytes <= 0;
      ended_ids := ended_ids || one.id;
      max_bytes := max_bytes - one.ended_bytes;
    end if;
    reached := reached + 1;
    if one.is_known then
      q.followers := q.followers + add_follower(q, one.id, request ->> 'space', one.tag);
    else
      unknown_ids := unknown_ids || one.id;
    end if;
  end loop;
  q := notify_followers(q, ended_ids);
  q.answer := json_build_object('unknown', unknown_ids, 'reached', reached);
  return q;
end $$;
