-- Heartbeats, and removing what has run out.

create function write_heartbeat(request jsonb, now float8) returns void language plpgsql as $$
begin
  if request ? 'report' then
    insert into heartbeats
    values (request ->> 'process', request ->> 'report', now, now + (request -> 'lifetime')::float8)
    on conflict (process) do update
    set report = excluded.report, seen_at = excluded.seen_at, expires_at = excluded.expires_at;
  else
    delete from heartbeats h where h.process = request ->> 'process';
  end if;
  -- The rounds of other queues do this too, under locks of their own.
  delete from heartbeats where ctid = any (array(
    select h.ctid from heartbeats h where h.expires_at <= now for update skip locked));
end $$;

create function list_heartbeats(now float8) returns json language sql as $$
  select coalesce(json_agg(json_build_object(
    'process', h.process, 'report', h.report, 'seenAt', floor(h.seen_at))), '[]')
  from heartbeats h where h.expires_at > now
$$;

-- Deletes some of the entries of rates that have run out, and gives the time that it
-- reached. One whose interval has been made longer stays for that long.
create function sweep_rates(q states, since float8) returns float8 language plpgsql as $$
declare
  entry record;
  limits jsonb;
  ends_at float8;
  seen integer := 0;
begin
  for entry in
    select l.ctid, l.* from rate_log l
    where l.queue = q.queue and l.expires_at between since and q.now and l.expires_at > 0
    order by l.expires_at limit part_size()
  loop
    limits := case entry.scope
      when 'queue' then q.limits
      else group_limits(q.options, (read_group(q, substr(entry.scope, length('group ') + 1))).overrides)
    end;
    ends_at := entry.leased_at + (limits -> entry.kind ->> 'interval')::float8;
    if ends_at > q.now then
      update rate_log l set expires_at = ends_at where l.ctid = entry.ctid;
    else
      delete from rate_log l where l.ctid = entry.ctid;
    end if;
    seen := seen + 1;
  end loop;
  if seen = part_size() then return entry.expires_at; end if;
  return q.now;
end $$;

-- Deletes some of the receipts, entries of logs and empty groups that have run out.
create function sweep(q states) returns states language plpgsql as $$
declare
  since float8 := least(q.swept_to, q.now);
  expiring text;
  reached float8;
begin
  -- Once a minute the whole inbox is read, in case its rows were copied from another server.
  if floor(since / 60000) < floor(q.now / 60000) then q.inbox_seen := null; end if;
  q.swept_to := sweep_rates(q, since);
  foreach expiring in array '{receipts,groups,news}'::text[] loop
    execute format('
      with deleted as (
        delete from %1$I where ctid = any (array(
          select ctid from %1$I where queue = $1 and expires_at between $2 and $3 and expires_at > 0
          order by expires_at limit $4
        )) returning expires_at
      )
      select max(expires_at) from deleted having count(*) = $4', expiring)
    into reached using q.queue, since, q.now, part_size();
    q.swept_to := least(q.swept_to, reached);
  end loop;
  return q;
end $$;
