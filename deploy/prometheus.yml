# Scrapes one aerd: prometheus --config.file=deploy/prometheus.yml --web.listen-address=127.0.0.1:9090
global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: aerd
    # If the service has tokens, give Prometheus the read-only one:
    # authorization: {credentials_file: /etc/aerd/read-token}
    static_configs:
      - targets: ['127.0.0.1:8080']
