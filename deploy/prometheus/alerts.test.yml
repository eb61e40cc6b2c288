# promtool test rules deploy/prometheus/alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: a role is down once its last process has gone or fails
    interval: 1m
    input_series:
      - series: up{job="cloudyard-api", instance="a"}
        values: 1x10 stale
      - series: up{job="cloudyard-worker", instance="w1"}
        values: 0x20
      - series: up{job="cloudyard-worker", instance="w2"}
        values: 1x10 0x10
    alert_rule_test:
      - alertname: CloudyardApiDown
        eval_time: 10m
        exp_alerts: []
      - alertname: CloudyardWorkersDown
        eval_time: 10m
        exp_alerts: []
      - alertname: CloudyardProcessDown
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, job: cloudyard-worker, instance: w1 }
            exp_annotations:
              summary: 'w1 does not answer.'
      - alertname: CloudyardApiDown
        eval_time: 14m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: 'No api process answers.'
      - alertname: CloudyardWorkersDown
        eval_time: 14m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: 'No worker answers.'

  - name: a change of leader is quiet, and a lack of one is not
    interval: 1m
    input_series:
      - series: cloudyard_leader{job="cloudyard-worker", instance="w1"}
        values: 1 0x20
      - series: cloudyard_leader{job="cloudyard-worker", instance="w2"}
        values: 0 0 1x5 0x10
    alert_rule_test:
      - alertname: CloudyardNoLeader
        eval_time: 1m
        exp_alerts: []
      - alertname: CloudyardNoLeader
        eval_time: 6m
        exp_alerts: []
      - alertname: CloudyardNoLeader
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: 'No worker leads.'

  - name: failing requests count, and failing probes do not
    interval: 1m
    input_series:
      - series: cloudyard_http_request_duration_seconds_count{route="/health/ready", status="503"}
        values: 0+600x40
      - series: cloudyard_http_request_duration_seconds_count{route="/instances", status="200"}
        values: 0+90x40
      - series: cloudyard_http_request_duration_seconds_count{route="/instances", status="500"}
        values: 0x20 10+10x20
    alert_rule_test:
      - alertname: CloudyardApiErrors
        eval_time: 20m
        exp_alerts: []
      - alertname: CloudyardApiErrors
        eval_time: 38m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: '10% of requests fail.'

  - name: only the process that lacks Postgres is named
    interval: 1m
    input_series:
      - series: up{job="cloudyard-api", instance="a"}
        values: 1x10
      - series: up{job="cloudyard-api", instance="b"}
        values: 1x10
      - series: cloudyard_queue_depth{job="cloudyard-api", instance="a", queue="provision"}
        values: 0x10
      - series: cloudyard_queue_depth{job="cloudyard-api", instance="b", queue="provision"}
        values: 0 0 stale
      - series: cloudyard_database_pool_connections{instance="a", state="waiting"}
        values: 4x10
      - series: cloudyard_database_pool_connections{instance="b", state="waiting"}
        values: 0 9 0 9 9 0 9
    alert_rule_test:
      - alertname: CloudyardDatabaseUnreachable
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: critical, job: cloudyard-api, instance: b }
            exp_annotations:
              summary: 'b cannot read from Postgres.'
      - alertname: CloudyardDatabasePoolFull
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, state: waiting }
            exp_annotations:
              summary: 'a keeps waiting for connections to Postgres.'

  - name: builds may wait longer than other work
    interval: 1m
    input_series:
      - series: cloudyard_queue_oldest_seconds{instance="a", queue="provision"}
        values: 0+60x10 0x60
      - series: cloudyard_queue_oldest_seconds{instance="b", queue="provision"}
        values: 0+60x10 0x60
      - series: cloudyard_queue_oldest_seconds{instance="a", queue="pipeline"}
        values: 0+60x70
    alert_rule_test:
      - alertname: CloudyardWorkWaiting
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, queue: provision }
            exp_annotations:
              summary: 'Work in the provision queue waits for a worker.'
      - alertname: CloudyardWorkWaiting
        eval_time: 70m
        exp_alerts:
          - exp_labels: { severity: warning, queue: pipeline }
            exp_annotations:
              summary: 'Work in the pipeline queue waits for a worker.'

  - name: a new dead letter is told of for an hour
    interval: 1m
    input_series:
      - series: cloudyard_dead_letters{queue="provision"}
        values: 3x20 4x80
    alert_rule_test:
      - alertname: CloudyardDeadLetters
        eval_time: 20m
        exp_alerts: []
      - alertname: CloudyardDeadLetters
        eval_time: 35m
        exp_alerts:
          - exp_labels: { severity: warning, queue: provision }
            exp_annotations:
              summary: 'Work in the provision queue was given up.'
      - alertname: CloudyardDeadLetters
        eval_time: 90m
        exp_alerts: []

  - name: urgent work may wait only seconds, and work that is never given up is still noticed
    interval: 1m
    input_series:
      - series: cloudyard_queue_oldest_seconds{queue="failover"}
        values: 20x20
      - series: cloudyard_queue_oldest_seconds{queue="wal"}
        values: 20x20
      - series: cloudyard_failing_work{queue="provision"}
        values: 1x20
      - series: cloudyard_failing_backups
        values: 2x20
    alert_rule_test:
      - alertname: CloudyardBackupsFailing
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: 'Databases whose backups are failing: 2.'
      - alertname: CloudyardUrgentWorkWaiting
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: critical, queue: failover }
            exp_annotations:
              summary: 'Urgent work in the failover queue waits for a worker.'
      - alertname: CloudyardWorkFailing
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: warning, queue: provision }
            exp_annotations:
              summary: 'Work in the provision queue keeps failing.'

  - name: a backup of the control database that fails is soon a warning, and later critical
    interval: 1m
    input_series:
      - series: cloudyard_control_backup_failing
        values: 1x130
      - series: cloudyard_control_backup_overdue_seconds
        values: 0+60x130
    alert_rule_test:
      - alertname: CloudyardControlBackupFailing
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: 'The backup of the control database keeps failing.'
      - alertname: CloudyardControlBackupOverdue
        eval_time: 120m
        exp_alerts: []
      - alertname: CloudyardControlBackupOverdue
        eval_time: 127m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: 'The backup of the control database is over two hours late.'

  - name: a daily backup may be two hours late
    interval: 1m
    input_series:
      - series: cloudyard_oldest_backup_seconds
        values: 90000+60x90
    alert_rule_test:
      - alertname: CloudyardBackupOverdue
        eval_time: 60m
        exp_alerts: []
      - alertname: CloudyardBackupOverdue
        eval_time: 80m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: 'A database with a backup schedule has had no good snapshot for over 26 hours.'

  - name: what several processes report of hosts is counted once
    interval: 1m
    input_series:
      - series: cloudyard_breaker_open{instance="a", driver="docker", host="h1"}
        values: 1x70
      - series: cloudyard_breaker_open{instance="a", driver="docker", host="h2"}
        values: 0x70
      - series: cloudyard_hosts{instance="a", status="ready"}
        values: 2x70
      - series: cloudyard_hosts{instance="a", status="lost"}
        values: 0x70
      - series: cloudyard_hosts{instance="a", status="unavailable"}
        values: 1x70
      - series: cloudyard_hosts{instance="b", status="unavailable"}
        values: 1x70
      - series: cloudyard_host_reserved_ratio{host="h2", resource="cpu"}
        values: 0.5x70
      - series: cloudyard_host_reserved_ratio{host="h2", resource="memory"}
        values: 0.95x70
      - series: cloudyard_placements_waiting{instance="a"}
        values: 3x70
      - series: cloudyard_placements_waiting{instance="b"}
        values: 3x70
      - series: cloudyard_orphans{host="h1"}
        values: 0x70
      - series: cloudyard_orphans{host="h2"}
        values: 2x70
    alert_rule_test:
      - alertname: CloudyardHostDown
        eval_time: 4m
        exp_alerts: []
      - alertname: CloudyardHostDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: critical, status: unavailable }
            exp_annotations:
              summary: 'Hosts that are unavailable: 1.'
      - alertname: CloudyardBreakerOpen
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: warning, driver: docker, host: h1 }
            exp_annotations:
              summary: "A worker's calls to docker on h1 keep failing."
      - alertname: CloudyardPlacementsWaiting
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: 'Workloads that fit on no host: 3.'
      - alertname: CloudyardHostNearlyFull
        eval_time: 31m
        exp_alerts:
          - exp_labels: { severity: info, host: h2, resource: memory }
            exp_annotations:
              summary: '95% of the memory of h2 is reserved.'
      - alertname: CloudyardStrays
        eval_time: 61m
        exp_alerts:
          - exp_labels: { severity: info, host: h2 }
            exp_annotations:
              summary: 'Things on h2 that the control database does not know: 2.'
