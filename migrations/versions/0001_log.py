"""The event log, its head, the journal lines, and the triggers that guard all three."""

from alembic import op

revision = "0001"
down_revision = None

TABLES = """
CREATE TABLE events (
    position      bigint PRIMARY KEY,
    id            text NOT NULL UNIQUE,
    type          text NOT NULL,
    version       integer NOT NULL,
    effective     date NOT NULL,
    recorded_at   timestamptz NOT NULL,
    actor         text NOT NULL,
    db_user       text NOT NULL,
    payload       text NOT NULL,  -- not jsonb, which would rewrite the bytes that are hashed
    previous_hash bytea NOT NULL,
    hash          bytea NOT NULL
);
CREATE INDEX events_by_type ON events (type, effective);
CREATE INDEX events_by_time ON events (recorded_at);

CREATE TABLE log_head (
    only_row    boolean PRIMARY KEY CHECK (only_row),
    position    bigint NOT NULL,
    hash        bytea NOT NULL,
    recorded_at timestamptz NOT NULL
);
INSERT INTO log_head VALUES (true, 0, decode(repeat('00', 32), 'hex'), 'epoch');

CREATE TABLE journal_lines (
    position    bigint NOT NULL,
    line        integer NOT NULL,
    date        date NOT NULL,
    account     text NOT NULL,
    desk        text NOT NULL,
    netting_set text,
    currency    text NOT NULL,
    amount      numeric NOT NULL,
    books       text NOT NULL,
    asset       text,
    quantity    numeric,
    cause       text,
    PRIMARY KEY (position, line)
);
"""

# The time always moves on, even if the clock goes back. So a timestamp resolves to one position,
# and the rows of one write are those that share a time.
LOCK_HEAD = """
CREATE FUNCTION lock_log_head(
    OUT head bigint, OUT head_hash bytea, OUT now timestamptz, OUT db_user text
) LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    SELECT position, hash, recorded_at INTO head, head_hash, now FROM public.log_head FOR UPDATE;
    now := greatest(now + '1 microsecond', clock_timestamp());
    db_user := session_user;
END $$;
REVOKE ALL ON FUNCTION lock_log_head() FROM PUBLIC;
"""

EXTEND_LOG = r"""
CREATE FUNCTION extend_log() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    head public.log_head;
    bad bigint;
    -- The owner may restore a bundle, whose rows name the users who first wrote them.
    is_owner boolean := pg_has_role(session_user, current_user, 'MEMBER');
BEGIN
    SELECT * INTO head FROM public.log_head FOR UPDATE;

    SELECT min(position) INTO bad FROM (
        SELECT position,
            position = head.position + row_number() OVER in_order
            AND previous_hash = lag(hash, 1, head.hash) OVER in_order
            AND recorded_at >= lag(recorded_at, 1, head.recorded_at) OVER in_order
            AND recorded_at <= greatest(head.recorded_at, clock_timestamp()) + '5 minutes'
            AND (db_user = session_user OR is_owner)
            AND hash = sha256(previous_hash || convert_to(concat_ws(
                E'\n', position, id, type, version, to_char(effective::timestamp, 'YYYY-MM-DD'),
                to_char(recorded_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"'),
                actor, db_user, payload
            ), 'UTF8')) AS follows
        FROM added WINDOW in_order AS (ORDER BY position)
    ) checked WHERE NOT follows;
    IF bad IS NOT NULL THEN
        RAISE 'the event at position % does not extend the hash chain', bad;
    END IF;

    INSERT INTO public.journal_lines
    SELECT position, line, effective, item->>'account', item->>'desk', item->>'netting_set',
        item->>'currency', (item->>'amount')::numeric, item->>'books', item->>'asset',
        (item->>'quantity')::numeric, entry->>'cause'
    FROM (SELECT *, payload::jsonb AS entry FROM added WHERE type = 'entry_posted' OFFSET 0) e,
        jsonb_array_elements(entry->'lines') WITH ORDINALITY AS items (item, line);

    SELECT min(position) INTO bad FROM (
        SELECT position FROM public.journal_lines WHERE position > head.position
        GROUP BY position, desk, currency, books HAVING sum(amount) <> 0
    ) unbalanced;
    IF bad IS NOT NULL THEN
        RAISE 'the journal entry at position % does not balance', bad;
    END IF;

    UPDATE public.log_head
    SET position = last.position, hash = last.hash, recorded_at = last.recorded_at
    FROM (SELECT * FROM added ORDER BY position DESC LIMIT 1) last;
    RETURN NULL;
END $$;
REVOKE ALL ON FUNCTION extend_log() FROM PUBLIC;

CREATE TRIGGER extend_log AFTER INSERT ON events REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION extend_log();
"""

REFUSE_CHANGES = """
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE 'the ledger is append-only: % on % is refused', TG_OP, TG_TABLE_NAME;
END $$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON events
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

-- At depth 0 a statement comes from a client, not from extend_log.
CREATE TRIGGER derived_only BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON journal_lines
FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change();

CREATE TRIGGER derived_only BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON log_head
FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change();
"""


def upgrade() -> None:
    for statements in (TABLES, LOCK_HEAD, EXTEND_LOG, REFUSE_CHANGES):
        op.get_bind().exec_driver_sql(statements, execution_options={"no_parameters": True})
