# A shop: web servers behind a balancer put orders in a queue, and consumers, which scale from zero,
# write them to a database. It needs no image registry, since cloudyard/postgres17 has psql and busybox.
#
#   cloudyard apply -f examples/shop.yaml
#   curl -X POST http://127.0.0.1:8088/cgi-bin/order
#   cloudyard autoscaler explain shop-consumers
kind: Vpc
name: shop
---
kind: Database
name: shop
engine: postgres
instance_type: basic-1
allocated_storage: 1
vpc_id: shop
---
kind: Queue
name: shop-orders
---
kind: Secret
name: shop-database-url
value_from: { database: shop }
---
kind: Secret
name: shop-api-key
value_from: { api_key: shop }
---
kind: LoadBalancer
name: shop
vpc_id: shop
port: 8088
---
kind: ScalingGroup
name: shop-web
vpc_id: shop
load_balancer_id: shop
desired_count: 2
max_instances: 2
image: cloudyard/postgres17
instance_type: basic-1
target_port: 80
secrets:
  - { env: DATABASE_URL, secret_id: shop-database-url }
  - { env: API_KEY, secret_id: shop-api-key }
cmd:
  - sh
  - -ec
  - |
    until psql "$DATABASE_URL" -qc 'CREATE TABLE IF NOT EXISTS orders (id uuid PRIMARY KEY)'; do sleep 1; done
    mkdir -p /srv/cgi-bin && cd /srv/cgi-bin

    cat >index.cgi <<'END'
    #!/bin/sh
    printf 'Content-Type: text/plain\r\n\r\n'
    echo "$(psql "$DATABASE_URL" -Atc 'SELECT count(*) FROM orders') orders shipped, says $(hostname)."
    END

    cat >order <<'END'
    #!/bin/sh
    ten=$(seq 10 | sed 's/.*/{"body": "order"}/' | tr '\n' , | sed 's/,$//')
    for batch in 1 2 3; do
      busybox wget -qO /dev/null --header "X-API-Key: $API_KEY" --post-data "{\"messages\": [$ten]}" \
        "$CLOUDYARD_API_URL/queues/shop-orders/messages/batch" || exit
    done
    printf 'Content-Type: text/plain\r\n\r\n30 orders placed.\n'
    END

    chmod +x index.cgi order
    exec busybox httpd -f -vv -p 80 -h /srv
---
kind: ScalingGroup
name: shop-consumers
vpc_id: shop
image: cloudyard/postgres17
instance_type: basic-1
secrets:
  - { env: DATABASE_URL, secret_id: shop-database-url }
  - { env: API_KEY, secret_id: shop-api-key }
cmd:
  - sh
  - -c
  - |
    trap 'stopping=1' TERM
    api() { busybox wget -qO- --header "X-API-Key: $API_KEY" "$@"; }
    field() { echo "$message" | sed -n "s/.*\"$1\":\"\([^\"]*\)\".*/\1/p"; }
    orders=$CLOUDYARD_API_URL/queues/shop-orders/messages

    while [ -z "$stopping" ]; do
      message=$(api "$orders?wait_seconds=1") || sleep 1
      [ -n "$(field receipt_handle)" ] || continue
      sleep 0.5
      # A message may come twice, and is then written once.
      echo "INSERT INTO orders VALUES (:'id') ON CONFLICT DO NOTHING" |
        psql "$DATABASE_URL" -q -v ON_ERROR_STOP=1 -v id="$(field id)" &&
        api --post-data "{\"messages\": [{\"receipt_handle\": \"$(field receipt_handle)\"}]}" \
          "$orders/batch-delete" >/dev/null &&
        echo "Shipped $(field id)"
    done
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: shop-consumers
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: shop-consumers }
  minReplicas: 0
  maxReplicas: 5
  metrics:
    - type: External
      external:
        metric:
          name: queue_messages
          selector: { matchLabels: { queue: shop-orders } }
        target: { type: AverageValue, averageValue: 10 }
  behavior:
    scaleDown: { stabilizationWindowSeconds: 30 }
