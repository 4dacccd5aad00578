# promtool test rules deploy/prometheus/rules_test.yml
rule_files: [rules.yml]
evaluation_interval: 15s
tests:
  - name: A restart is not an outage
    interval: 1m
    input_series:
      - {series: 'up{job="mcc"}', values: 1 0 1 1 1 0x10}
    alert_rule_test:
      - {alertname: MccDown, eval_time: 1m, exp_alerts: []}
      - alertname: MccDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: page, job: mcc}
            exp_annotations: {summary: The daemon does not answer.}

  - name: A target that is no longer scraped
    interval: 1m
    input_series:
      - {series: 'up{job="mcc"}', values: 1x4 stale}
    alert_rule_test:
      - {alertname: MccDown, eval_time: 4m, exp_alerts: []}
      - alertname: MccDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: page, job: mcc}
            exp_annotations: {summary: The daemon does not answer.}

  - name: Not ready
    interval: 1m
    input_series:
      - {series: 'mcc_ready', values: 0 1x3 0x10}
    alert_rule_test:
      - {alertname: MccNotReady, eval_time: 3m, exp_alerts: []}
      - alertname: MccNotReady
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: page}
            exp_annotations: {summary: No alerts are taken. /readyz says why.}

  - name: A standby, and then no leader
    interval: 1m
    input_series:
      - {series: 'mcc_leader{instance="a"}', values: 1x4 0x10}
      - {series: 'mcc_ready{instance="a"}', values: 1x4 0x10}
      - {series: 'mcc_leader{instance="b"}', values: 0x15}
      - {series: 'mcc_ready{instance="b"}', values: 0x15}
    alert_rule_test:
      - {alertname: MccNotReady, eval_time: 4m, exp_alerts: []}
      - {alertname: MccNoLeader, eval_time: 4m, exp_alerts: []}
      - alertname: MccNoLeader
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: page}
            exp_annotations: {summary: "No daemon leads, so no alerts are taken."}

  - name: The store fails
    interval: 1m
    input_series:
      - {series: 'mcc_store_available', values: 1x4 0x10}
    alert_rule_test:
      - {alertname: MccStoreUnavailable, eval_time: 4m, exp_alerts: []}
      - alertname: MccStoreUnavailable
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: page}
            exp_annotations: {summary: The store cannot be written.}

  - name: One destination falls behind
    interval: 1m
    input_series:
      - {series: 'mcc_outbox_oldest_seconds{destination="NMCC"}', values: 0+60x10}
      - {series: 'mcc_outbox_oldest_seconds{destination="USMCC"}', values: 0x10}
    alert_rule_test:
      - {alertname: MccDeliveryLate, eval_time: 2m, exp_alerts: []}
      - alertname: MccDeliveryLate
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: page, destination: NMCC}
            exp_annotations: {summary: Messages wait for NMCC.}

  - name: The first alarm of a kind
    interval: 1m
    input_series:
      - {series: 'mcc_alarms_total{kind="set_aside"}', values: _x20 1x30}
    alert_rule_test:
      - {alertname: MccAlarm, eval_time: 35m, exp_alerts: []}
      - alertname: MccAlarm
        eval_time: 21m
        exp_alerts:
          - exp_labels: {severity: page, kind: set_aside}
            exp_annotations: {summary: An alarm of kind set_aside was raised.}

  - name: A later alarm of a kind
    interval: 1m
    input_series:
      - {series: 'mcc_alarms_total{kind="set_aside"}', values: 1x20 2x10}
    alert_rule_test:
      - {alertname: MccAlarm, eval_time: 19m, exp_alerts: []}
      - alertname: MccAlarm
        eval_time: 22m
        exp_alerts:
          - exp_labels: {severity: page, kind: set_aside}
            exp_annotations: {summary: An alarm of kind set_aside was raised.}

  - name: A link that stays down
    interval: 1m
    input_series:
      - {series: 'mcc_link_up{link="aftn"}', values: 1 0 1 1 0x10}
    alert_rule_test:
      - {alertname: MccLinkDown, eval_time: 5m, exp_alerts: []}
      - alertname: MccLinkDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning, link: aftn}
            exp_annotations: {summary: Link aftn is down.}

  - name: A quiet reserve, then silence on every link
    interval: 1m
    input_series:
      - {series: 'mcc_last_received_timestamp_seconds{link="aftn"}', values: 0x130}
      - {series: 'mcc_last_received_timestamp_seconds{link="broker"}', values: 0+60x60 3600x70}
    alert_rule_test:
      - {alertname: MccNoInput, eval_time: 119m, exp_alerts: []}
      - alertname: MccNoInput
        eval_time: 121m
        exp_alerts:
          - exp_labels: {severity: page}
            exp_annotations: {summary: Nothing has come in for an hour.}

  - name: A refusal
    interval: 1m
    input_series:
      - {series: 'mcc_messages_refused_total', values: 0x20 1x10}
    alert_rule_test:
      - {alertname: MccMessagesRefused, eval_time: 19m, exp_alerts: []}
      - alertname: MccMessagesRefused
        eval_time: 22m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Messages were refused. One may be an alert.}

  - name: The disk fills
    interval: 1m
    input_series:
      - {series: 'mcc_disk_free_bytes', values: 3000000000x5 1000000000x10}
    alert_rule_test:
      - {alertname: MccDiskLow, eval_time: 8m, exp_alerts: []}
      - alertname: MccDiskLow
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: The store's disk has under 2 GB free.}

  - name: Processing slows
    interval: 1m
    input_series:
      - {series: 'mcc_processing_seconds_bucket{le="1.0"}', values: 0+10x10 100x30}
      - {series: 'mcc_processing_seconds_bucket{le="5.0"}', values: 0+10x41}
      - {series: 'mcc_processing_seconds_bucket{le="+Inf"}', values: 0+10x41}
    alert_rule_test:
      - {alertname: MccSlow, eval_time: 10m, exp_alerts: []}
      - alertname: MccSlow
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Messages take over a second to process.}
