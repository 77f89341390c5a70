# promtool test rules deploy/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: a healthy day, and then runs stop and the outbox sticks
    interval: 1m
    input_series:
      - {series: 'up{job="policyadmin"}', values: 1x1700}
      - {series: policyadmin_last_completed_run_age_seconds, values: 0+60x1700}
      - {series: policyadmin_outbox_age_seconds, values: 0x1500 0+60x200}
    promql_expr_test:
      - {expr: count(ALERTS) or vector(0), eval_time: 25h, exp_samples: [{value: 0}]}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 27h
        exp_samples: [{labels: '{alertname="PolicyAdminRunIsLate"}', value: 1}, {labels: '{alertname="PolicyAdminOutboxIsGrowing"}', value: 1}]
  - name: no run ever, and then no instance
    interval: 1m
    input_series:
      - {series: 'up{job="policyadmin"}', values: 1x1630 0x60}
    promql_expr_test:
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 27h, exp_samples: [{labels: '{alertname="PolicyAdminHasNeverCompletedARun"}', value: 1}]}
      - {expr: 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 28h, exp_samples: [{labels: '{alertname="PolicyAdminIsDown"}', value: 1}]}
