scrape_configs:
  - job_name: roundsman
    scrape_interval: 5s
    static_configs:
      - targets: ["first:8080", "second:8080"]
