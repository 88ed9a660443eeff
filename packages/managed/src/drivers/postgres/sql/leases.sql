-- Leases: counting them, renewing them and taking them back.

-- Counts records and batches into the active ones, or with numbers below 0 out of them, and saves the group.
create function count_leased(q states, g groups, size bigint, batches bigint) returns states language plpgsql as $$
begin
  g.active := g.active + size;
  q.active := q.active + size;
  g.workers := g.workers + batches;
  q.workers := q.workers + batches;
  if batches < 0 and q.waiting > 0 and q.limits ? 'maxWorkers' then q.hint_work := q.version; end if;
  return save_group(q, g);
end $$;

-- How many batches of a row still have a record that is held.
create function batches_in(held varbit, batch_size integer) returns bigint language plpgsql immutable as $$
begin
  if batch_size = 1 or bit_count(held) = 0 then return bit_count(held); end if;
  if bit_count(held) = length(held) then return (length(held) - 1) / batch_size + 1; end if;
  if batch_size >= length(held) then return least(bit_count(held), 1); end if;
  return (
    select count(*) from generate_series(1, length(held), batch_size) first
    where bit_count(substring(held from first for batch_size)) > 0);
end $$;

-- The ids that a lease still holds, in order, each with its row's terms and why it is cancelled if it is.
create function held_by(of_queue bigint, lease_token text)
returns table (id text, started_at float8, excused boolean, cancel text) language sql stable as $$
  select k.id, l.started_at, l.excused, l.cancels ->> k.id
  from leases l, unnest(l.ids) with ordinality k (id, n)
  where l.queue = of_queue and l.token = lease_token and get_bit(l.held, k.n::integer - 1) = 1
  order by l.serial, k.n
$$;

create function holds_job(of_queue bigint, lease_token text, job_id text) returns boolean language plpgsql as $$
begin
  return exists (
    select from leases l
    where l.queue = of_queue and l.token = lease_token and get_bit(l.held, array_position(l.ids, job_id) - 1) = 1);
end $$;

create function renew_lease(q states, request jsonb) returns states language plpgsql as $$
declare
  lease_token text := request ->> 'token';
  ends_at float8 := q.now + (request -> 'leaseTime')::float8;
begin
  update leases l set deadline = ends_at, excused = l.excused or request ? 'excuse'
  where l.queue = q.queue and l.token = lease_token;
  if found then q.next_deadline := least(q.next_deadline, ends_at); end if;
  q.answer := json_build_object('held', found, 'cancels', case when q.has_jobs then (
    select json_agg(json_build_array(h.id, h.cancel)) from held_by(q.queue, lease_token) h where h.cancel is not null
  ) end);
  return q;
end $$;

-- Ends leases, and puts what they still held at the front of its lanes, in the order given.
create function take_back(q states, tokens text[], as_lost boolean) returns states language plpgsql as $$
declare
  lease_token text;
  placed records[] := '{}';
  h record;
  l leases;
  r records;
begin
  foreach lease_token in array tokens loop
    for h in select *, count(*) over () as size from held_by(q.queue, lease_token) loop
      r := read_record(q, h.id);
      continue when r.id is null;
      r.started_at := h.started_at;
      r.debounced_at := null;
      if as_lost and r.lost is null then
        r.lost := h.size;
        r.excused := h.excused;
      end if;
      if h.cancel is not null then q.outcomes := add_to(q.outcomes, 'released', 1); end if;
      placed := placed || case when h.cancel is null then ready(r, q.now, q.now, true) else ended(r, 'cancelled', h.cancel) end;
    end loop;
    for l in delete from leases s where s.queue = q.queue and s.token = lease_token returning * loop
      q := count_leased(q, read_group(q, l.group_name), -bit_count(l.held), -batches_in(l.held, l.batch_size));
    end loop;
  end loop;
  return move_records(q, '{}', placed);
end $$;

-- Takes back some of the leases that have run out.
create function take_back_expired(q states) returns states language plpgsql as $$
declare
  since float8 := q.next_deadline;
  tokens text[] := '{}';
  size bigint := 0;
  l record;
begin
  q.next_deadline := 'infinity';
  for l in
    select s.token, s.deadline, s.held from leases s
    where s.queue = q.queue and s.deadline >= since and s.deadline > 0 order by s.deadline
  loop
    if l.deadline > q.now or size >= part_size() then
      q.next_deadline := l.deadline;
      exit;
    end if;
    if l.token <> all (tokens) then tokens := tokens || l.token; end if;
    size := size + bit_count(l.held);
  end loop;
  return take_back(q, tokens, true);
end $$;
