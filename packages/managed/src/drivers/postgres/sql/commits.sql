-- A job's value that is put inside the caller's transaction. `Commits` in the contract has the rules.
--
-- The transaction takes no lock that a round waits for. It shares a lock of that value alone, which
-- a round only tries, to learn whether the value may yet appear.

create function commit_lock(of_queue bigint, job_id text, of_name text) returns bigint language sql stable as $$
  select queue_id(json_build_array('job_values'::regclass::oid, of_queue, job_id, of_name)::text)
$$;

-- As `holds_job`, in a transaction whose snapshot may still show a lease that has been taken back.
create function still_holds_job(of_queue bigint, lease_token text, job_id text) returns boolean language plpgsql as $$
begin
  if current_setting('transaction_isolation') in ('repeatable read', 'serializable') then
    -- This lock fails on a row that was deleted since, and not on one that was renewed. The error
    -- gives it up at once.
    begin
      perform from leases l where l.queue = of_queue and l.token = lease_token and job_id = any (l.ids) for key share;
      raise sqlstate 'PQ003';
    exception
      when sqlstate 'PQ003' then null;
      when serialization_failure then return false;
    end;
  end if;
  return holds_job(of_queue, lease_token, job_id);
end $$;

-- It raises its refusals, so that the transaction cannot commit even if the caller catches them.
--
-- The lease is checked last. So a later holder either finds the lock taken, or has made this fail.
create function put_within(
  queue_name text, lease_token text, job_id text, value_name text, value_text text, path text default own_path()
) returns text language plpgsql
set search_path = pg_catalog set enable_seqscan = off set enable_bitmapscan = off set jit = off as $$
declare
  target bigint;
begin
  perform set_config('search_path', path, true);
  target := queue_id(queue_name);
  perform pg_advisory_xact_lock_shared(commit_lock(target, job_id, value_name));
  insert into job_values values (target, 'job:' || job_id, value_name, value_text) on conflict do nothing;
  if not found then
    raise exception 'This step of job "%" has its outcome already, so the transaction must roll back', job_id
      using errcode = 'PQ004';
  end if;
  if not still_holds_job(target, lease_token, job_id) then
    raise exception 'This worker no longer holds job "%", so the transaction must roll back', job_id
      using errcode = 'PQ004';
  end if;
  return 'put';
end $$;

-- The lock comes first: a transaction's rows show before its locks go.
create function read_commit(q states, job_id text, of_name text) returns json language plpgsql as $$
declare
  is_open boolean := not pg_try_advisory_xact_lock(commit_lock(q.queue, job_id, of_name));
begin
  return json_build_object('text', read_value(q, 'job:' || job_id, of_name), 'isOpen', is_open);
end $$;
