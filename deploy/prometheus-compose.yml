# Scrapes each replica of compose.yaml.
global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: aerd
    authorization: {credentials_file: /tmp/read-token}
    static_configs:
      - targets: ['aerd-1:8080', 'aerd-2:8080']
