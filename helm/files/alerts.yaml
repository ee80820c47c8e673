# The chart replaces the `series` placeholder in each selector with the labels of its release.
groups:
  - name: roundsman
    rules:
      - alert: RoundsmanDown
        expr: absent(up{$series} == 1)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No replica answers its scrape.
      - alert: RoundsmanStoreAway
        expr: min(roundsman_store_up{$series}) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A replica cannot reach Redis, so its job calls fail.
      - alert: RoundsmanErrors
        expr: >-
          sum(rate(roundsman_requests_total{$series,route!="GET /readyz",status=~"5..|INTERNAL|UNAVAILABLE"}[5m]))
          / sum(rate(roundsman_requests_total{$series,route!~"GET /(readyz|healthz|metrics)"}[5m])) > 0.05
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Over 5% of calls fail through no fault of their callers.
      - alert: RoundsmanRefusing
        expr: sum(rate(roundsman_requests_total{$series,status=~"429|RESOURCE_EXHAUSTED"}[5m])) > 0.1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Calls are refused for load. The log gives the limit as each one's reason.
      - alert: RoundsmanJobsFailing
        expr: sum(increase(roundsman_jobs_ended_total{$series,state="FAILED"}[15m])) > 0
        labels: { severity: warning }
        annotations:
          summary: A job has failed. The log has the cause.
      - alert: RoundsmanBacklog
        expr: >-
          max(roundsman_queue_depth{$series,lane="stored"}) > 0
          unless sum(increase(roundsman_queue_wait_seconds_count{$series,lane="stored"}[15m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Jobs are queued, and none has been started for half an hour.
      - alert: RoundsmanStalling
        expr: max(roundsman_nodejs_eventloop_lag_p99_seconds{$series}) > 0.25
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: A replica's main thread is slow to answer. It may lack CPU.
