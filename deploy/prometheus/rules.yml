# For a scrape job named mcc, every 15 seconds. docs/runbook.md says what to do.
groups:
  - name: mcc
    interval: 15s
    rules:
      - alert: MccDown
        expr: up{job="mcc"} == 0 or absent(up{job="mcc"})
        for: 1m
        labels: {severity: page}
        annotations: {summary: The daemon does not answer.}

      # A standby is never ready.
      - alert: MccNotReady
        expr: mcc_ready == 0 unless mcc_leader == 0
        for: 1m
        labels: {severity: page}
        annotations: {summary: No alerts are taken. /readyz says why.}

      - alert: MccNoLeader
        expr: sum by (job) (mcc_leader) == 0
        for: 30s
        labels: {severity: page}
        annotations: {summary: "No daemon leads, so no alerts are taken."}

      - alert: MccStoreUnavailable
        expr: mcc_store_available == 0
        for: 30s
        labels: {severity: page}
        annotations: {summary: The store cannot be written.}

      # Well before delivery.deadline_seconds, which is 300 by default.
      - alert: MccDeliveryLate
        expr: mcc_outbox_oldest_seconds > 120
        labels: {severity: page}
        annotations: {summary: "Messages wait for {{ $labels.destination }}."}

      # A kind has no series until its first alarm, and increase() alone would miss that one.
      - alert: MccAlarm
        expr: >-
          increase(mcc_alarms_total[10m]) > 0
          or (mcc_alarms_total > 0 unless mcc_alarms_total offset 10m)
        labels: {severity: page}
        annotations: {summary: "An alarm of kind {{ $labels.kind }} was raised."}

      - alert: MccLinkDown
        expr: mcc_link_up == 0
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "Link {{ $labels.link }} is down."}

      # One link may be a reserve, but all of them are never quiet for long.
      - alert: MccNoInput
        expr: time() - max without (link) (mcc_last_received_timestamp_seconds) > 3600
        labels: {severity: page}
        annotations: {summary: Nothing has come in for an hour.}

      - alert: MccMessagesRefused
        expr: increase(mcc_messages_refused_total[15m]) > 0
        labels: {severity: warning}
        annotations: {summary: Messages were refused. One may be an alert.}

      - alert: MccDiskLow
        expr: mcc_disk_free_bytes < 2e9
        for: 5m
        labels: {severity: warning}
        annotations: {summary: The store's disk has under 2 GB free.}

      - alert: MccSlow
        expr: histogram_quantile(0.99, rate(mcc_processing_seconds_bucket[5m])) > 1
        for: 10m
        labels: {severity: warning}
        annotations: {summary: Messages take over a second to process.}
