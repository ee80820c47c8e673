# For promtool, beside the rules as the chart renders them. Each alert is quiet at first, and then fires.
rule_files: [rules.yaml]
tests:
  - interval: 1m
    input_series:
      - series: 'up{namespace="maps",job="roundsman-metrics"}'
        values: 1x9 0x50
    alert_rule_test:
      - { alertname: RoundsmanDown, eval_time: 10m }
      - alertname: RoundsmanDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No replica answers its scrape.
  - interval: 1m
    input_series:
      - series: 'roundsman_store_up{namespace="maps",job="roundsman-metrics",pod="a"}'
        values: 1x9 0x50
      - series: 'roundsman_store_up{namespace="maps",job="roundsman-metrics",pod="b"}'
        values: 1x59
    alert_rule_test:
      - { alertname: RoundsmanStoreAway, eval_time: 10m }
      - alertname: RoundsmanStoreAway
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A replica cannot reach Redis, so its job calls fail.
  - interval: 1m
    input_series:
      - series: 'roundsman_requests_total{namespace="maps",job="roundsman-metrics",route="POST /v1/solve",status="200"}'
        values: 0+100x59
      - series: 'roundsman_requests_total{namespace="maps",job="roundsman-metrics",route="Solve",status="INTERNAL"}'
        values: 0+2x19 60+20x39
      - series: 'roundsman_requests_total{namespace="maps",job="roundsman-metrics",route="GET /readyz",status="503"}'
        values: 0+50x59
    alert_rule_test:
      - { alertname: RoundsmanErrors, eval_time: 19m }
      - alertname: RoundsmanErrors
        eval_time: 40m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Over 5% of calls fail through no fault of their callers.
  - interval: 1m
    input_series:
      - series: 'roundsman_requests_total{namespace="maps",job="roundsman-metrics",route="POST /v1/jobs",status="429"}'
        values: 0+1x19 60+60x39
    alert_rule_test:
      - { alertname: RoundsmanRefusing, eval_time: 19m }
      - alertname: RoundsmanRefusing
        eval_time: 45m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Calls are refused for load. The log gives the limit as each one's reason.
  - interval: 1m
    input_series:
      - series: 'roundsman_jobs_ended_total{namespace="maps",job="roundsman-metrics",lane="stored",state="FAILED"}'
        values: 0x9 1x50
    alert_rule_test:
      - { alertname: RoundsmanJobsFailing, eval_time: 9m }
      - alertname: RoundsmanJobsFailing
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A job has failed. The log has the cause.
  - interval: 1m
    input_series:
      - series: 'roundsman_queue_depth{namespace="maps",job="roundsman-metrics",lane="stored"}'
        values: 5x59
      - series: 'roundsman_queue_wait_seconds_count{namespace="maps",job="roundsman-metrics",lane="stored"}'
        values: 0+1x19 19x40
    alert_rule_test:
      - { alertname: RoundsmanBacklog, eval_time: 30m }
      - alertname: RoundsmanBacklog
        eval_time: 55m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Jobs are queued, and none has been started for half an hour.
  - interval: 1m
    input_series:
      - series: 'roundsman_nodejs_eventloop_lag_p99_seconds{namespace="maps",job="roundsman-metrics"}'
        values: 0.02x19 0.5x40
    alert_rule_test:
      - { alertname: RoundsmanStalling, eval_time: 25m }
      - alertname: RoundsmanStalling
        eval_time: 35m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A replica's main thread is slow to answer. It may lack CPU.
