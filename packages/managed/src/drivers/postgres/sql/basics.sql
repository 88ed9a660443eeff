-- What every topic uses.

create function server_time() returns float8 language sql as $$
  select date_part('epoch', clock_timestamp()) * 1000
$$;

-- The search path of this schema, whatever it is called by now. This form of body is bound to the
-- table when it is made, and so is the default of an argument. The ways in take it as such a default.
create function own_path() returns text language sql stable
return (pg_identify_object('pg_class'::regclass, 'inbox'::regclass, 0)).schema || ', pg_temp';

-- It follows from the name, so a push can name a queue that nobody has opened yet.
create function queue_id(name text) returns bigint language sql stable as $$
  select ('x' || encode(substr(sha256(convert_to(name, 'UTF8')), 1, 8), 'hex'))::bit(64)::bigint
$$;

-- The most records that one part of a long call moves.
create function part_size() returns integer language sql immutable as 'select 1000';

-- All null if there is no such queue.
create function read_state(id bigint) returns states language plpgsql stable as $$
declare
  q states;
begin
  select * into q from states s where s.queue = id order by s.version desc limit 1;
  return q;
end $$;

-- For joining a table to a list of ids. With the queue in the list, the planner has no way into
-- the table but its whole key. Given `id = any (ids)`, it may read all the queue's rows instead.
create function keys_of(of_queue bigint, ids text[]) returns table (queue bigint, id text, n bigint)
language sql immutable as $$
  select * from unnest(array_fill(of_queue, array[cardinality(ids)]), ids) with ordinality
$$;

create function add_to(totals jsonb, name text, amount bigint) returns jsonb language sql stable as $$
  select jsonb_set(totals, array[name], to_jsonb((totals -> name)::bigint + amount))
$$;
