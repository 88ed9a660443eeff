-- `push`, for triggers and other languages.

-- As `canonicalJson`, so that equal items have one key whoever pushes them.
create function canonical_json(value jsonb) returns text language plpgsql immutable as $$
begin
  case jsonb_typeof(value)
    when 'object' then return '{' || coalesce((
      select string_agg(to_json(m.key)::text || ':' || canonical_json(m.value), ',' order by m.key collate "C")
      from jsonb_each(value) m), '') || '}';
    when 'array' then return '[' || coalesce((
      select string_agg(canonical_json(m.value), ',' order by m.n)
      from jsonb_array_elements(value) with ordinality m (value, n)), '') || ']';
    when 'number' then return trim_scale(value::numeric)::text;
    else return value::text;
  end case;
end $$;

-- As `digestKey`.
create function digest_key(key text) returns text language sql stable as $$
  select translate(encode(sha256(convert_to(to_json(key)::text, 'UTF8')), 'base64'), '+/=', '-_')
$$;

-- The key of an item on a unique queue. jsonb has no NUL, no lone surrogate and no number past
-- 1e131071, so an item with one of those is taken as it is written.
create function item_key(item text) returns text language plpgsql stable as $$
begin
  return digest_key(canonical_json(item::jsonb));
exception when data_exception or program_limit_exceeded then
  return digest_key(item);
end $$;

-- False if the item is a duplicate. `delay` is in milliseconds. On a job queue, `key` is the job's id.
create function push(
  queue text, item text, key anycompatible default null::text, "group" text default null,
  priority integer default 0, cost numeric default 1, delay float8 default 0, path text default own_path()
) returns boolean language plpgsql set search_path = pg_catalog as $$
declare
  is_id boolean := octet_length(key::text) between 1 and 512;
  q record;
  fault text;
  letter text;
begin
  perform set_config('search_path', path, true);
  q := read_state(queue_id(queue));
  fault := case
    when queue is null or queue = '' then 'queue must be a name'
    when item is null then 'item must be JSON, and not NULL'
    when octet_length("group") not between 1 and 512 then 'group must have 1 to 512 bytes'
    when q.has_jobs and not is_id then 'key is the id of a job, and must have 1 to 512 bytes'
    when priority not between -1000 and 1000 then 'priority must be from -1000 to 1000'
    when cost not between 0 and 1e308 then 'cost must be a finite number of 0 or more'
    when delay not between 0 and 1e15 then 'delay must be a finite number of milliseconds, 0 or more'
  end;
  if fault is null then
    perform item::json;
    letter := push_within(queue, json_build_array(json_strip_nulls(json_build_object(
      'body', item, 'group', "group", 'priority', priority, 'cost', nullif(cost, 1), 'delay', nullif(delay, 0),
      'job', case when is_id and q.has_jobs is not false then key::text end,
      'key', case
        when key is not null then digest_key(canonical_json(to_jsonb(key)))
        when q.options ->> 'unique' = 'item' then item_key(item)
      end,
      'keyedBy', case when key is null then 'item' else 'key' end
    )))::text, path);
    fault := case
      when letter = 'u' then format('Queue "%s" is ordered, so a push cannot have a priority', queue)
      when letter = 'k' and q.has_jobs then format('Job queue "%s" has the option key, so SQL cannot add to it', queue)
      when letter = 'k' then format('Queue "%s" has the option key, so a push must give one: key => ...', queue)
    end;
  end if;
  if fault is not null then raise exception '%', fault using errcode = 'invalid_parameter_value'; end if;
  return letter = 'a';
end $$;

create function push(
  queue text, item json, key anycompatible default null::text, "group" text default null,
  priority integer default 0, cost numeric default 1, delay float8 default 0, path text default own_path()
) returns boolean language plpgsql set search_path = pg_catalog as $$
begin
  perform set_config('search_path', path, true);
  return push(queue, item::text, key, "group", priority, cost, delay, path);
end $$;

create function push(
  queue text, item jsonb, key anycompatible default null::text, "group" text default null,
  priority integer default 0, cost numeric default 1, delay float8 default 0, path text default own_path()
) returns boolean language plpgsql set search_path = pg_catalog as $$
begin
  perform set_config('search_path', path, true);
  return push(queue, item::text, key, "group", priority, cost, delay, path);
end $$;
