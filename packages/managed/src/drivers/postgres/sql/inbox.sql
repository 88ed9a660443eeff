-- Pushes inside the caller's transaction. Such a push only inserts into the inbox: it takes no
-- lock, meets no unique key, and sends no NOTIFY, which would make commits wait for each other.
-- Rounds move what has committed into the queue.
--
-- Ids do not commit in order, so they cannot be a lower bound by themselves. `inbox_seen` is a
-- snapshot: of the transactions that it shows as ended, no row is left below `inbox_next`.

-- The lowest id that has been committed since the snapshot `seen`.
create function first_unseen(of_queue bigint, seen pg_snapshot) returns bigint
language plpgsql stable as $$
declare
  present pg_snapshot := pg_current_snapshot();
  -- A snapshot from the future came with a dump of another server.
  since xid8 := case
    when pg_snapshot_xmax(seen) <= pg_snapshot_xmax(present) then pg_snapshot_xmax(seen) else '0'
  end;
  lowest bigint;
begin
  -- Adding 0 keeps the planner from the primary key.
  select min(i.id + 0) into lowest from inbox i where i.pushed_by >= since and i.queue + 0 = of_queue;
  -- No transaction was open then.
  if pg_snapshot_xmin(seen) = pg_snapshot_xmax(seen) then return lowest; end if;
  return least(
    lowest,
    -- One look-up for each. A plan may take a list as a filter, and read all the queue's dead rows.
    (select min((select min(i.id + 0) from inbox i where i.queue + 0 = of_queue and i.pushed_by = x))
      from pg_snapshot_xip(seen) x where pg_visible_in_snapshot(x, present)));
end $$;

-- Moves some into the queue, in the order of the pushes. It must never fail: whatever it cannot take
-- would stop the queue. A push from SQL may not have known which kind the queue is.
create function drain_inbox(q states, max_bytes bigint) returns states language plpgsql as $$
declare
  -- Taken before the rows are read, so all that it shows as ended is among them.
  seen pg_snapshot := pg_current_snapshot();
  first_id bigint := least(q.inbox_next, first_unseen(q.queue, q.inbox_seen));
  ids bigint[] := '{}';
  next record;
  list jsonb;
begin
  if first_id is not null or q.inbox_seen is null then q.inbox_seen := seen; end if;
  if first_id is null then return q; end if;
  q.inbox_next := null;
  for next in select i.id, i.bytes from inbox i where i.queue = q.queue and i.id >= first_id order by i.id loop
    if cardinality(ids) = part_size() or max_bytes <= 0 then
      q.inbox_next := next.id;
      exit;
    end if;
    ids := ids || next.id;
    max_bytes := max_bytes - next.bytes;
  end loop;
  -- The range is for a plan that takes the list as a filter. The list leaves out what committed since.
  with drained as (
    delete from inbox i
    where i.queue = q.queue and i.id between first_id and ids[cardinality(ids)] and i.id = any (ids)
    returning i.*
  )
  select jsonb_agg(d.record || jsonb_build_object(
    'delay', case when d.ready_at > q.now then d.ready_at - q.now end,
    'job', case when q.has_jobs then coalesce(d.record ->> 'job', gen_random_uuid()::text) end,
    'key', case when not q.has_jobs then coalesce(
      d.record ->> 'key', case when q.options ->> 'unique' = 'item' then item_key(d.record ->> 'body') end) end
  ) order by d.id) into list from drained d;
  if list is null then return q; end if;
  return add_records(q, list, null, false);
end $$;

-- What `within` calls. It takes records as `add_records` does, and gives the same letters.
--
-- A twin that waits now may have run by the commit, and would then not have seen what the transaction
-- wrote. So a key is only compared here with the transaction's own pushes.
create function push_within(name text, list text, path text default own_path()) returns text language plpgsql
set search_path = pg_catalog set enable_seqscan = off set enable_bitmapscan = off set jit = off as $$
declare
  -- There, to read the inbox that others write would make one of the transactions fail.
  reads_inbox boolean := current_setting('transaction_isolation') <> 'serializable';
  target bigint;
  q record;
  pushed jsonb;
  its_identity text;
  identities text[] := '{}';
  letter text;
  letters text := '';
begin
  perform set_config('search_path', path, true);
  target := queue_id(name);
  q := read_state(target);
  for pushed in select * from jsonb_array_elements(list::jsonb) loop
    its_identity := coalesce(pushed ->> 'job', case when q.options -> 'debounce' is null then pushed ->> 'key' end);
    letter := case
      when q.has_jobs and q.options ? 'unique' then 'k'
      else refusal(q.options, (pushed ->> 'priority')::integer, pushed ->> 'keyedBy')
    end;
    if letter is null and its_identity is not null then
      if its_identity = any (identities) or (
        q.has_jobs and exists (select from records r where r.queue = target and r.id = its_identity)
      ) then
        letter := 'd';
      elsif not reads_inbox then
        identities := identities || its_identity;
      elsif exists (
        select from inbox i where i.identity = its_identity and i.queue + 0 = target
          and (q.has_jobs or i.pushed_by::text = pg_current_xact_id()::text)
      ) then
        letter := 'd';
      end if;
    end if;
    letters := letters || coalesce(letter, 'a');
    continue when letter is not null;
    insert into inbox (queue, ready_at, bytes, identity, record) values (
      target, server_time() + (pushed ->> 'delay')::float8, octet_length(pushed ->> 'body'), its_identity, pushed);
  end loop;
  return letters;
end $$;
