INSERT INTO settings VALUES ('security_notifications', '{
  "security_waf_enabled": true,
  "security_acl_enabled": false,
  "security_rate_limit_enabled": false,
  "webhook_url": "https://hooks.example.com/legacy"
}');

-- Not managed: GET counts its flag, and PUT leaves it alone.
INSERT INTO providers (type, url, rate_limit) VALUES ('slack', 'https://slack.example.com/ops', TRUE);
