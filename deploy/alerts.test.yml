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
  - name: a short alarm, a long one on one instance, and a full disk
    interval: 1m
    input_series:
      - {series: 'up{job="policyadmin"}', values: 1x60}
      - {series: 'policyadmin_degraded{instance="a", cause="brokerAlarm"}', values: 0x4 1x2 0x11 1x40}
      - {series: 'policyadmin_degraded{instance="b", cause="brokerAlarm"}', values: 0x60}
      - {series: 'policyadmin_degraded{instance="b", cause="eventsNotStored"}', values: 0x39 1x20}
    promql_expr_test:
      - {expr: 'count(max_over_time(ALERTS{alertstate="firing"}[20m])) or vector(0)', eval_time: 20m, exp_samples: [{value: 0}]}
      - expr: count by (alertname, cause) (ALERTS{alertstate="firing"})
        eval_time: 50m
        exp_samples:
          - {labels: '{alertname="PolicyAdminIsDegraded", cause="brokerAlarm"}', value: 1}
          - {labels: '{alertname="PolicyAdminTakesNoEvents", cause="eventsNotStored"}', value: 1}
