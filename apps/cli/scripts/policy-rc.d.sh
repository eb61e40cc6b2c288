#!/bin/sh
# Installed as /usr/sbin/policy-rc.d during an apt-get install. This code forbids starting services.
exit 101
