# docs/operating/alerts.md says what to do for each. Every process reports the figures that come from
# Postgres, so those are taken with max.
groups:
  - name: cloudyard-processes
    rules:
      # A container that has gone is no target any more, so `up == 0` would miss it.
      - alert: CloudyardApiDown
        expr: absent(up{job="cloudyard-api"} == 1)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No api process answers.

      - alert: CloudyardWorkersDown
        expr: absent(up{job="cloudyard-worker"} == 1)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No worker answers.

      - alert: CloudyardProcessDown
        expr: up{job=~"cloudyard-(api|worker)"} == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} does not answer.'

      - alert: CloudyardNoLeader
        expr: max(cloudyard_leader{job="cloudyard-worker"}) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No worker leads.

      - alert: CloudyardApiErrors
        expr: >-
          sum(rate(cloudyard_http_request_duration_seconds_count{route!~"/health.*|/metrics", status=~"5.."}[5m]))
          / sum(rate(cloudyard_http_request_duration_seconds_count{route!~"/health.*|/metrics"}[5m]))
          > 0.05
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: '{{ $value | humanizePercentage }} of requests fail.'

  - name: cloudyard-database
    rules:
      # A process leaves this gauge out of a scrape when it cannot read the ledger.
      - alert: CloudyardDatabaseUnreachable
        expr: up{job=~"cloudyard-(api|worker)"} == 1 unless on (job, instance) cloudyard_queue_depth
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} cannot read from Postgres.'

      - alert: CloudyardDatabasePoolFull
        expr: cloudyard_database_pool_connections{state="waiting"} > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} keeps waiting for connections to Postgres.'

      - alert: CloudyardControlBackupFailing
        expr: max(cloudyard_control_backup_failing) == 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The backup of the control database keeps failing.

      - alert: CloudyardControlBackupOverdue
        expr: max(cloudyard_control_backup_overdue_seconds) > 2 * 3600
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: The backup of the control database is over two hours late.

  - name: cloudyard-work
    rules:
      # Builds and snapshots hold their few slots for long, so a wait for one is usual.
      - alert: CloudyardWorkWaiting
        expr: >-
          max by (queue) (cloudyard_queue_oldest_seconds{queue!~"pipeline|transfer"}) > 120
          or max by (queue) (cloudyard_queue_oldest_seconds) > 3600
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Work in the {{ $labels.queue }} queue waits for a worker.

      # A tenant's failed resource may stay a dead letter for good, so only a rise counts.
      - alert: CloudyardDeadLetters
        expr: >-
          max by (queue) (cloudyard_dead_letters)
          > min by (queue) (min_over_time(cloudyard_dead_letters[1h]))
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Work in the {{ $labels.queue }} queue was given up.

      - alert: CloudyardUrgentWorkWaiting
        expr: >-
          max by (queue) (cloudyard_queue_oldest_seconds{queue=~"failover|network"}) > 10
          or max by (queue) (cloudyard_queue_oldest_seconds{queue="wal"}) > 60
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Urgent work in the {{ $labels.queue }} queue waits for a worker.

      - alert: CloudyardWorkFailing
        expr: max by (queue) (cloudyard_failing_work) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Work in the {{ $labels.queue }} queue keeps failing.

      - alert: CloudyardBackupsFailing
        expr: max(cloudyard_failing_backups) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: 'Databases whose backups are failing: {{ $value }}.'

      - alert: CloudyardBackupOverdue
        expr: max(cloudyard_oldest_backup_seconds) > 26 * 3600
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: A database with a backup schedule has had no good snapshot for over 26 hours.

  - name: cloudyard-hosts
    rules:
      - alert: CloudyardBreakerOpen
        expr: max by (driver, host) (cloudyard_breaker_open) == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: A worker's calls to {{ $labels.driver }} on {{ $labels.host }} keep failing.

      - alert: CloudyardHostDown
        expr: max by (status) (cloudyard_hosts{status=~"unavailable|lost"}) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'Hosts that are {{ $labels.status }}: {{ $value }}.'

      - alert: CloudyardHostNearlyFull
        expr: max by (host, resource) (cloudyard_host_reserved_ratio) > 0.9
        for: 30m
        labels: { severity: info }
        annotations:
          summary: '{{ $value | humanizePercentage }} of the {{ $labels.resource }} of {{ $labels.host }} is reserved.'

      - alert: CloudyardPlacementsWaiting
        expr: max(cloudyard_placements_waiting) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: 'Workloads that fit on no host: {{ $value }}.'

      - alert: CloudyardStrays
        expr: max by (host) (cloudyard_orphans) > 0
        for: 1h
        labels: { severity: info }
        annotations:
          summary: 'Things on {{ $labels.host }} that the control database does not know: {{ $value }}.'
