# Prometheus alert rules, for a scrape job named policyadmin. Instances share one database, so each rule takes the worst of them.
groups:
  - name: policyadmin
    rules:
      - alert: PolicyAdminRunIsLate
        # A day, and two hours for the run itself.
        expr: max(policyadmin_last_completed_run_age_seconds) > 26 * 3600
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No valuation has completed for {{ $value | humanizeDuration }}.
          description: See `policyadmin report runs`, and whether a valuation instance is up.

      - alert: PolicyAdminHasNeverCompletedARun
        expr: count(up{job="policyadmin"} == 1) unless count(policyadmin_last_completed_run_age_seconds)
        for: 26h
        labels: {severity: critical}
        annotations:
          summary: The service has been up for over a day and has completed no valuation.

      - alert: PolicyAdminOutboxIsGrowing
        expr: max(policyadmin_outbox_age_seconds) > 600
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The oldest unsent message has waited {{ $value | humanizeDuration }}.
          description: Nothing is lost. See whether the broker is up, and whether an instance has its address.

      - alert: PolicyAdminTakesNoEvents
        expr: max by (cause) (policyadmin_degraded{cause=~"databaseReadOnly|eventsNotStored|brokerUnavailable|queueNotRead"}) == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Events are not being stored: {{ $labels.cause }}."
          description: Nothing is lost. /health/ready explains the cause, and the service's log has the reason.

      - alert: PolicyAdminIsDegraded
        expr: max by (cause) (policyadmin_degraded{cause!~"databaseReadOnly|eventsNotStored|brokerUnavailable|queueNotRead"}) == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Some work is not moving: {{ $labels.cause }}."
          description: /health/ready explains the cause, and the service's log has the reason.

      - alert: PolicyAdminIsDown
        # The other rules are silent while there is nothing to scrape.
        expr: absent(up{job="policyadmin"} == 1)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No instance answers a scrape; the service or its database is down.
