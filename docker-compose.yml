# XVA_DB_PASSWORD=... docker compose up      starts PostgreSQL and creates the ledger
# XVA_DB_PASSWORD=... docker compose run --rm xva import examples/lifecycle.jsonl
services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: xva
      POSTGRES_DB: xva
      POSTGRES_PASSWORD: ${XVA_DB_PASSWORD:?set XVA_DB_PASSWORD}
    volumes:
      - ledger:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which only answers once the image has finished setting itself up.
      test: ["CMD", "pg_isready", "--host=localhost", "--username=xva"]
      interval: 2s
      retries: 30

  xva:
    build: .
    init: true
    command: ["init"]
    environment:
      XVA_DB: postgresql://xva@postgres/xva
      PGPASSWORD: ${XVA_DB_PASSWORD:?set XVA_DB_PASSWORD}
    working_dir: /files
    volumes:
      - .:/files:ro
    depends_on:
      postgres:
        condition: service_healthy

volumes:
  ledger:
