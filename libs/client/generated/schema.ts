// Generated from the OpenAPI document by `npm run client`. Do not edit.
export interface paths {
    "/health/live": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Whether the process answers */
        get: operations["Health_live"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/health": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Whether the process can do the work of its role */
        get: operations["Health_ready[0]"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/health/ready": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Whether the process can do the work of its role */
        get: operations["Health_ready[1]"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List instances
         * @description Needs the permission `instance:read`.
         */
        get: operations["Instances_list"];
        put?: never;
        /**
         * Launch an instance
         * @description The answer comes at once, or with `Prefer: wait=30` when the instance is ready.
         *
         *     Needs the permission `instance:launch`.
         */
        post: operations["Instances_launch"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show an instance
         * @description Needs the permission `instance:read`.
         */
        get: operations["Instances_get"];
        put?: never;
        post?: never;
        /**
         * Delete an instance, and its files
         * @description Its processes are killed. Stop it first to let them finish. Its volumes stay.
         *
         *     Needs the permission `instance:terminate`.
         */
        delete: operations["Instances_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/stop": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Stop an instance
         * @description The instance gets SIGTERM, and SIGKILL after 10 s. It keeps its files, address, ports and quota.
         *
         *     Needs the permission `instance:update`.
         */
        post: operations["Instances_stop"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/start": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Start a stopped instance, or retry a failed one
         * @description Needs the permission `instance:update`.
         */
        post: operations["Instances_start"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/pause": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Freeze an instance's processes
         * @description Needs the permission `instance:update`.
         */
        post: operations["Instances_pause"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/resume": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Resume a paused instance
         * @description Needs the permission `instance:update`.
         */
        post: operations["Instances_resume"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/resize": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Change an instance's type
         * @description The instance goes on running, unless it uses more memory than the new type has.
         *
         *     Needs the permission `instance:resize`.
         */
        post: operations["Instances_resize"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instance-types": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List instance types, smallest first
         * @description Needs any key.
         */
        get: operations["Instances_types"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/logs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read or follow an instance's output
         * @description Returns stdout and stderr together, and at most 4 MiB of the last lines. An instance without a container is a 409.
         *
         *     Needs the permission `instance:read`.
         */
        get: operations["InstanceConsole_logs"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/stats": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Measure an instance's use of CPU, memory, network and disk
         * @description Measuring takes a second or two. An instance that is not running is a 409.
         *
         *     Needs the permission `instance:read`.
         */
        get: operations["InstanceConsole_stats"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/exec": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Run one command in an instance
         * @description The command runs at most once, with no terminal and no input. `GET /instances/{id}/terminal` gives both.
         *
         *     Needs the permission `instance:update`.
         */
        post: operations["InstanceConsole_exec"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/metadata": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Change metadata and labels
         * @description Needs the permission `instance:update`.
         */
        put: operations["InstanceTags_annotate"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/tags": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show an instance's tags, which are its labels
         * @description Needs the permission `instance:read`.
         */
        get: operations["InstanceTags_tags"];
        put?: never;
        /**
         * Add or change tags
         * @description Needs the permission `instance:update`.
         */
        post: operations["InstanceTags_tag"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/tags/{key}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Remove a tag
         * @description Needs the permission `instance:update`.
         */
        delete: operations["InstanceTags_untag"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/volumes/{id}/attach": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Mount a volume in an instance
         * @description A running instance is restarted. It keeps its files, and its log begins anew. A volume that is in use is a 409.
         *
         *     Needs the permission `volume:update`.
         */
        post: operations["InstanceVolumes_attach"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/volumes/{id}/detach": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Unmount a volume from its instance
         * @description A running instance is restarted. It keeps its files, and its log begins anew. A volume that is not attached is a 400.
         *
         *     Needs the permission `volume:update`.
         */
        post: operations["InstanceVolumes_detach"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/security-groups/attach": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Put an instance in a security group
         * @description The instance goes on running, and from then on accepts only what its groups allow.
         *
         *     Needs the permission `sg:update`.
         */
        post: operations["InstanceGroups_attach"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/security-groups/detach": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Take an instance out of a security group
         * @description An instance that is in no group accepts all traffic from its VPC.
         *
         *     Needs the permission `sg:update`.
         */
        post: operations["InstanceGroups_detach"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stacks/plan": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Show what a run would do, and change nothing
         * @description It needs the permission to read each kind, and `stack:read` with a `name`.
         *
         *     Needs the permissions that it describes.
         */
        post: operations["Stacks_plan"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stacks/runs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the runs of stacks, newest first
         * @description Needs the permission `stack:read`.
         */
        get: operations["Stacks_listRuns"];
        put?: never;
        /**
         * Apply a stack
         * @description With a `name`, the resources belong to a stack, which is made if need be, and it needs `stack:apply`. Each change needs the permission of its own route. It answers at once, unless `Prefer` asks it to wait for the end.
         *
         *     Needs the permissions that it describes.
         */
        post: operations["Stacks_startRun"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stacks/runs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a run
         * @description Somebody else's needs `stack:read`.
         *
         *     Needs the permissions that it describes.
         */
        get: operations["Stacks_getRun"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stacks/runs/{id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Cancel a run
         * @description It starts no further step, and its builds are canceled. The changes that it has made remain.
         *
         *     Needs the permission `stack:apply`.
         */
        post: operations["Stacks_cancelRun"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stacks": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List stacks
         * @description Needs the permission `stack:read`.
         */
        get: operations["Stacks_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stacks/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a stack
         * @description Needs the permission `stack:read`.
         */
        get: operations["Stacks_get"];
        put?: never;
        post?: never;
        /**
         * Delete a stack, with all its resources and their data
         * @description The answer is the run that does so.
         *
         *     Needs the permission `stack:delete`.
         */
        delete: operations["Stacks_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/logs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Search all of the tenant's logs
         * @description It covers the types of resource whose logs the caller may read.
         *
         *     Needs the permission `log:read`.
         */
        get: operations["Logs_search"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/logs/{resource_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read or search one resource's log
         * @description The resource is given by its id or its name, and may be gone. A group's log has all its members, past and present. `resource_type` says which resource a name stands for.
         *
         *     Needs the permission `log:read`.
         */
        get: operations["Logs_get"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/logs/{resource_id}/stream": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Follow one resource's log
         * @description Server-sent events, each with one entry as JSON. The answer does not end.
         *
         *     Needs the permission `log:read`.
         */
        get: operations["Logs_follow"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/log-settings": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show for how long logs are kept, and how much they take
         * @description Needs the permission `log:read`.
         */
        get: operations["LogSettings_settings"];
        /**
         * Set for how long logs are kept
         * @description Lines that are older than a shorter retention are deleted within a minute.
         *
         *     Needs the permission `tenant:update`.
         */
        put: operations["LogSettings_setRetention"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/tenants/{id}/log-cap": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Set how much a tenant's logs may take
         * @description Needs the key of a platform operator.
         */
        put: operations["LogSettings_setCap"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/log-drains": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List log drains
         * @description Needs the permission `log:read`.
         */
        get: operations["LogDrains_list"];
        put?: never;
        /**
         * Send all new lines to an OTLP endpoint
         * @description The drain first sends one line of its own, to see that the endpoint accepts it.
         *
         *     Needs the permission `log:update`.
         */
        post: operations["LogDrains_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/log-drains/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a log drain
         * @description Needs the permission `log:read`.
         */
        get: operations["LogDrains_get"];
        put?: never;
        post?: never;
        /**
         * Delete a log drain
         * @description Needs the permission `log:update`.
         */
        delete: operations["LogDrains_delete"];
        options?: never;
        head?: never;
        /**
         * Change a log drain's URL or headers
         * @description It becomes yours, and goes on from the first line that it has not sent.
         *
         *     Needs the permission `log:update`.
         */
        patch: operations["LogDrains_update"];
        trace?: never;
    };
    "/instances/{id}/terminal": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Run a command in an instance, with input or a terminal
         * @description It is a WebSocket, whose messages are described in docs/guides/terminals.md. An instance that holds secrets also needs `secret:read`.
         *
         *     Needs the permission `instance:update`.
         */
        get: operations["Terminals_open"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/files": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Copy files into an instance or out of it, as a tar archive
         * @description It is a WebSocket, whose messages are described in docs/guides/terminals.md. An instance that holds secrets also needs `secret:read`.
         *
         *     Needs the permission `instance:update`.
         */
        get: operations["Terminals_copy"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/instances/{id}/port-forward": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Open a TCP connection to a port of an instance
         * @description The port need not be published. It is a WebSocket, whose messages are described in docs/guides/terminals.md.
         *
         *     Needs the permission `port:forward`.
         */
        get: operations["PortForwards_instance"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases/{id}/port-forward": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Open a TCP connection to a dedicated database
         * @description The port need not be published. It is a WebSocket, whose messages are described in docs/guides/terminals.md.
         *
         *     Needs the permission `port:forward`.
         */
        get: operations["PortForwards_database"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/caches/{id}/port-forward": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Open a TCP connection to a dedicated cache
         * @description The port need not be published. It is a WebSocket, whose messages are described in docs/guides/terminals.md.
         *
         *     Needs the permission `port:forward`.
         */
        get: operations["PortForwards_cache"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/lb/{id}/port-forward": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Open a TCP connection to a load balancer
         * @description The port need not be published. It is a WebSocket, whose messages are described in docs/guides/terminals.md.
         *
         *     Needs the permission `port:forward`.
         */
        get: operations["PortForwards_balancer"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/volumes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List volumes
         * @description Needs the permission `volume:read`.
         */
        get: operations["Volumes_list"];
        put?: never;
        /**
         * Make a volume
         * @description Its whole size counts against the quota, and against the host's free space.
         *
         *     Needs the permission `volume:create`.
         */
        post: operations["Volumes_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/volumes/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a volume
         * @description Needs the permission `volume:read`.
         */
        get: operations["Volumes_get"];
        put?: never;
        post?: never;
        /**
         * Delete a volume, and its data
         * @description Its snapshots stay. A volume that is attached or being copied is a 400.
         *
         *     Needs the permission `volume:delete`.
         */
        delete: operations["Volumes_delete"];
        options?: never;
        head?: never;
        /**
         * Change a volume's schedule of snapshots
         * @description Setting a schedule also needs `snapshot:create`.
         *
         *     Needs the permission `volume:update`.
         */
        patch: operations["Volumes_update"];
        trace?: never;
    };
    "/volumes/{id}/resize": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Grow a volume
         * @description Its instance goes on running, unless the volume is encrypted: then it is restarted.
         *
         *     Needs the permission `volume:update`.
         */
        post: operations["Volumes_resize"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/snapshots": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List snapshots
         * @description Needs the permission `snapshot:read`.
         */
        get: operations["Snapshots_list"];
        put?: never;
        /**
         * Take a snapshot of a volume
         * @description Writes to the volume wait while its disk is copied on the host.
         *
         *     Needs the permission `snapshot:create`.
         */
        post: operations["Snapshots_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/snapshots/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a snapshot
         * @description Needs the permission `snapshot:read`.
         */
        get: operations["Snapshots_get"];
        put?: never;
        post?: never;
        /**
         * Delete a snapshot
         * @description A snapshot that is being restored is a 409.
         *
         *     Needs the permission `snapshot:delete`.
         */
        delete: operations["Snapshots_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/snapshots/{id}/restore": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restore a snapshot into a new volume
         * @description The volume is CREATING until the checksum has been checked, and ERROR if that fails. A snapshot that is not AVAILABLE is a 400.
         *
         *     Needs the permission `snapshot:restore`.
         */
        post: operations["Snapshots_restore"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/snapshots/{id}/verify": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Verify a snapshot
         * @description The snapshot is restored to a temporary disk or server. `verification` records the result.
         *
         *     Needs the permission `snapshot:restore`.
         */
        post: operations["Backups_verify"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/risks": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show what the loss of each host would stop and lose, and what has no verified backup
         * @description Needs the permission `risk:read`.
         */
        get: operations["Risks_get"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/risks": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show the risks of all tenants
         * @description Needs the key of a platform operator.
         */
        get: operations["Risks_getAll"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List databases
         * @description Needs the permission `db:read`.
         */
        get: operations["Databases_list"];
        put?: never;
        /**
         * Make a database
         * @description Needs the permission `db:create`.
         */
        post: operations["Databases_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a database
         * @description Needs the permission `db:read`.
         */
        get: operations["Databases_get"];
        put?: never;
        post?: never;
        /**
         * Delete a database, and its data
         * @description Its snapshots are kept. With replicas or `deletion_protection`, the answer is 409.
         *
         *     Needs the permission `db:delete`.
         */
        delete: operations["Databases_delete"];
        options?: never;
        head?: never;
        /**
         * Change a database, and its replicas
         * @description Some parameters restart the server. If it will not start with them, they are rolled back, and `parameters_error` says why.
         *
         *     Needs the permission `db:update`.
         */
        patch: operations["Databases_update"];
        trace?: never;
    };
    "/databases/{id}/connection": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show how to connect to a database
         * @description The response contains the password, so it needs `db:update`.
         *
         *     Needs the permission `db:update`.
         */
        get: operations["Databases_connection"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases/{id}/stop": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Stop a database, and its replicas
         * @description Needs the permission `db:update`.
         */
        post: operations["Databases_stop"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases/{id}/start": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Start a stopped database
         * @description Needs the permission `db:update`.
         */
        post: operations["Databases_start"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases/{id}/rotate-credentials": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Change a database's password
         * @description The login that `connection` returns works at every moment. Open connections stay open. Groups that are bound to it replace their members, and the old login works until those have gone.
         *
         *     Needs the permission `db:update`.
         */
        post: operations["Databases_rotate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/database-engines": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the available engines, versions and parameters
         * @description Needs any key.
         */
        get: operations["Directory_engines"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/database-exporters": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the exporters of databases and caches
         * @description The response is for Prometheus' `http_sd_configs`, so it has no envelope and no pages.
         *
         *     Needs the permission `db:read`.
         */
        get: operations["Directory_ownExporters"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/database-exporters": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List every tenant's exporters
         * @description The response is for Prometheus' `http_sd_configs`, so it has no envelope and no pages.
         *
         *     Needs the key of a platform operator.
         */
        get: operations["Directory_exporters"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases/{id}/replicas": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a database's replicas, and their lag
         * @description Needs the permission `db:read`.
         */
        get: operations["Replicas_list"];
        put?: never;
        /**
         * Add a read replica
         * @description The replica has its primary's size, storage and parameters, and takes over if the primary fails.
         *
         *     Needs the permission `db:create`.
         */
        post: operations["Replicas_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases/{id}/promote": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Detach a replica, as a database of its own
         * @description The replica keeps its password, and gets a connection string of its own. For a primary, the answer is 400.
         *
         *     Needs the permission `db:update`.
         */
        post: operations["Replicas_promote"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases/{id}/switchover": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Swap a replica with its primary
         * @description No write is lost. The primary's connection string then leads to this database.
         *
         *     Needs the permission `db:update`.
         */
        post: operations["Replicas_switchover"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases/{id}/snapshots": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a database's snapshots
         * @description Needs the permission `snapshot:read`.
         */
        get: operations["Backups_listOfDatabase"];
        put?: never;
        /**
         * Take a snapshot of a database
         * @description The snapshot is taken of the primary. While that is stopped, the answer is 409.
         *
         *     Needs the permission `snapshot:create`.
         */
        post: operations["Backups_snapshotDatabase"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases/restore": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restore a snapshot, or a point in time, to a new database
         * @description This also needs `snapshot:restore`. If the snapshot is damaged, the new database is FAILED.
         *
         *     Needs the permission `db:create`.
         */
        post: operations["Backups_restoreDatabase"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/databases/{id}/clone": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Copy a database to a new one
         * @description Copies the database as it is now, or as it was at `restore_time`. This also needs `snapshot:restore`.
         *
         *     Needs the permission `db:create`.
         */
        post: operations["Backups_clone"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/caches/{id}/snapshots": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a cache's snapshots
         * @description Needs the permission `snapshot:read`.
         */
        get: operations["Backups_listOfCache"];
        put?: never;
        /**
         * Take a snapshot of a cache
         * @description Needs the permission `snapshot:create`.
         */
        post: operations["Backups_snapshotCache"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/caches/restore": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restore a snapshot to a new cache
         * @description It also needs `snapshot:restore`.
         *
         *     Needs the permission `cache:create`.
         */
        post: operations["Backups_restoreCache"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/caches": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List caches
         * @description Needs the permission `cache:read`.
         */
        get: operations["Caches_list"];
        put?: never;
        /**
         * Make a Redis cache
         * @description Needs the permission `cache:create`.
         */
        post: operations["Caches_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/caches/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a cache
         * @description Needs the permission `cache:read`.
         */
        get: operations["Caches_get"];
        put?: never;
        post?: never;
        /**
         * Delete a cache, and its keys
         * @description Its snapshots are kept.
         *
         *     Needs the permission `cache:delete`.
         */
        delete: operations["Caches_delete"];
        options?: never;
        head?: never;
        /**
         * Change a cache
         * @description The cache goes on running, and keeps the keys that still fit.
         *
         *     Needs the permission `cache:update`.
         */
        patch: operations["Caches_update"];
        trace?: never;
    };
    "/caches/{id}/connection": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show how to connect to a cache
         * @description The response contains the password, so it needs `cache:update`.
         *
         *     Needs the permission `cache:update`.
         */
        get: operations["Caches_connection"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/caches/{id}/stats": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a cache's memory, clients and keys
         * @description Needs the permission `cache:read`.
         */
        get: operations["Caches_stats"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/caches/{id}/flush": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Delete a cache's keys
         * @description Needs the permission `cache:update`.
         */
        post: operations["Caches_flush"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/caches/{id}/stop": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Stop a cache
         * @description A dedicated cache without `persistence` loses its keys.
         *
         *     Needs the permission `cache:update`.
         */
        post: operations["Caches_stop"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/caches/{id}/start": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Start a stopped cache
         * @description Needs the permission `cache:update`.
         */
        post: operations["Caches_start"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/caches/{id}/rotate-credentials": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Change a cache's password
         * @description The login that `connection` returns works at every moment. Open connections stay open. Groups that are bound to it replace their members, and the old login works until those have gone.
         *
         *     Needs the permission `cache:update`.
         */
        post: operations["Caches_rotate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/queues": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List queues
         * @description Needs the permission `queue:read`.
         */
        get: operations["Queues_list"];
        put?: never;
        /**
         * Make a queue
         * @description Needs the permission `queue:create`.
         */
        post: operations["Queues_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/queues/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a queue and its depth
         * @description Needs the permission `queue:read`.
         */
        get: operations["Queues_get"];
        put?: never;
        post?: never;
        /**
         * Delete a queue and its messages
         * @description Needs the permission `queue:delete`.
         */
        delete: operations["Queues_delete"];
        options?: never;
        head?: never;
        /**
         * Change a queue's settings
         * @description A shorter retention also applies to the messages that it holds.
         *
         *     Needs the permission `queue:create`.
         */
        patch: operations["Queues_update"];
        trace?: never;
    };
    "/queues/{id}/purge": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Delete all of a queue's messages
         * @description It takes effect at once, whatever their number.
         *
         *     Needs the permission `queue:write`.
         */
        post: operations["Queues_purge"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/queues/{id}/messages": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Receive messages
         * @description Each message is hidden for the visibility timeout, and is then delivered again unless it has been deleted.
         *
         *     Needs the permission `queue:write`.
         */
        get: operations["Messages_receive"];
        put?: never;
        /**
         * Send a message
         * @description The message is on disk when the response comes.
         *
         *     Needs the permission `queue:write`.
         */
        post: operations["Messages_send"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/queues/{id}/messages/{receipt_handle}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete a message that was received
         * @description The request can be repeated. The answer is 409 if the message has been received again since.
         *
         *     Needs the permission `queue:write`.
         */
        delete: operations["Messages_delete"];
        options?: never;
        head?: never;
        /**
         * Change how long a received message stays hidden
         * @description Needs the permission `queue:write`.
         */
        patch: operations["Messages_changeVisibility"];
        trace?: never;
    };
    "/queues/{id}/messages/batch": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send up to ten messages
         * @description The response has a result for each entry, in the same order.
         *
         *     Needs the permission `queue:write`.
         */
        post: operations["Messages_sendBatch"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/queues/{id}/messages/batch-delete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Delete up to ten messages
         * @description The response has a result for each entry, in the same order.
         *
         *     Needs the permission `queue:write`.
         */
        post: operations["Messages_deleteBatch"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/queues/{id}/messages/batch-visibility": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Change how long up to ten messages stay hidden
         * @description The response has a result for each entry, in the same order.
         *
         *     Needs the permission `queue:write`.
         */
        post: operations["Messages_changeBatch"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/queues/{id}/redrives": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a queue's redrives, newest first
         * @description Needs the permission `queue:read`.
         */
        get: operations["Redrives_list"];
        put?: never;
        /**
         * Move the messages of a dead-letter queue back, or to another queue
         * @description Needs the permission `queue:write`.
         */
        post: operations["Redrives_start"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/queues/{id}/redrives/{redrive_id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Stop a redrive. What it has moved stays moved
         * @description Needs the permission `queue:write`.
         */
        post: operations["Redrives_cancel"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/storage/buckets": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List buckets
         * @description Needs the permission `storage:read`.
         */
        get: operations["Buckets_list"];
        put?: never;
        /**
         * Make a bucket
         * @description Needs the permission `storage:write`.
         */
        post: operations["Buckets_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/storage/buckets/{bucket}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a bucket
         * @description Needs the permission `storage:read`.
         */
        get: operations["Buckets_get"];
        put?: never;
        post?: never;
        /**
         * Delete a bucket
         * @description If the bucket is not empty, the answer is 409, unless `force` is set.
         *
         *     Needs the permission `storage:delete`.
         */
        delete: operations["Buckets_delete"];
        options?: never;
        head?: never;
        /**
         * Make a bucket public or private
         * @description Needs the permission `storage:write`.
         */
        patch: operations["Buckets_update"];
        trace?: never;
    };
    "/storage/buckets/{bucket}/versioning": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Switch versioning on or off
         * @description Needs the permission `storage:write`.
         */
        patch: operations["Buckets_setVersioning"];
        trace?: never;
    };
    "/storage/{bucket}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List objects, by key
         * @description Needs the permission `storage:read`.
         */
        get: operations["Objects_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/storage/{bucket}/{key}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Download an object
         * @description `Range`, `If-Range` and the `If-…` conditions are supported. The ETag is the object's `checksum`.
         *
         *     Needs the permission `storage:read`.
         */
        get: operations["Objects_get"];
        /**
         * Put an object
         * @description Up to 5 GiB. A wrong `X-Content-Sha256` is a 409. `If-Match` and `If-None-Match: *` are supported.
         *
         *     Needs the permission `storage:write`.
         */
        put: operations["Objects_put"];
        post?: never;
        /**
         * Delete an object, or one version of it
         * @description Deleting a key that has no object is not an error.
         *
         *     Needs the permission `storage:delete`.
         */
        delete: operations["Objects_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/storage/versions/{bucket}/{key}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List an object's versions, newest first
         * @description Needs the permission `storage:read`.
         */
        get: operations["Objects_listVersions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/storage/presign/{bucket}/{key}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a URL that works without an API key
         * @description A URL for `PUT` also needs `storage:write`. A URL stops working when the API key that made it does.
         *
         *     Needs the permission `storage:read`.
         */
        post: operations["Objects_presign"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/storage/presigned/{bucket}/{key}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Download through a presigned URL
         * @description `Range`, `If-Range` and the `If-…` conditions are supported. The ETag is the object's `checksum`.
         *
         *     Needs no key.
         */
        get: operations["Objects_getPresigned"];
        /**
         * Upload through a presigned URL
         * @description Up to 5 GiB. A wrong `X-Content-Sha256` is a 409. `If-Match` and `If-None-Match: *` are supported.
         *
         *     Needs no key.
         */
        put: operations["Objects_putPresigned"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/storage/multipart/init/{bucket}/{key}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Begin an upload in parts
         * @description The upload is aborted after a day without a new part.
         *
         *     Needs the permission `storage:write`.
         */
        post: operations["Uploads_begin"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/storage/multipart/upload/{id}/parts": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Put a part
         * @description Up to 5 GiB, in any order. A wrong `X-Content-Sha256` is a 409.
         *
         *     Needs the permission `storage:write`.
         */
        put: operations["Uploads_putPart"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/storage/multipart/complete/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make an object of the parts
         * @description All parts are read once more, to compute the SHA-256 of the whole object.
         *
         *     Needs the permission `storage:write`.
         */
        post: operations["Uploads_complete"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/storage/multipart/abort/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Abort an upload in parts
         * @description Needs the permission `storage:write`.
         */
        delete: operations["Uploads_abort"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List scaling groups
         * @description Needs the permission `asg:read`.
         */
        get: operations["ScalingGroups_list"];
        put?: never;
        /**
         * Make a scaling group
         * @description Needs the permission `asg:create`.
         */
        post: operations["ScalingGroups_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a scaling group
         * @description Needs the permission `asg:read`.
         */
        get: operations["ScalingGroups_get"];
        put?: never;
        post?: never;
        /**
         * Delete a scaling group, with its members
         * @description Needs the permission `asg:delete`.
         */
        delete: operations["ScalingGroups_delete"];
        options?: never;
        head?: never;
        /**
         * Change a scaling group
         * @description A field that is left out stays as it is. A change to the template is rolled out.
         *
         *     Needs the permission `asg:update`.
         */
        patch: operations["ScalingGroups_update"];
        trace?: never;
    };
    "/autoscaling/groups/{id}/template": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Roll out a whole new template
         * @description The same one again replaces every member, and resumes a halted rollout.
         *
         *     Needs the permission `asg:update`.
         */
        put: operations["ScalingGroups_rollOut"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}/decisions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the changes of a group's desired count, newest first
         * @description Needs the permission `asg:read`.
         */
        get: operations["ScalingGroups_listDecisions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}/revisions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a group's revisions, newest first
         * @description Needs the permission `asg:read`.
         */
        get: operations["Revisions_history"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}/rollback": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Roll out an earlier revision's template again
         * @description This makes a new revision. It has no release command and no canary, unless the earlier one did not succeed.
         *
         *     Needs the permission `asg:update`.
         */
        post: operations["Revisions_rollback"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}/restart": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Replace a group's members with new ones from the same template
         * @description Needs the permission `asg:update`.
         */
        post: operations["Revisions_restart"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}/env": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Set or remove some of a group's variables, and keep the others
         * @description Needs the permission `asg:update`.
         */
        patch: operations["Revisions_editEnv"];
        trace?: never;
    };
    "/autoscaling/groups/{id}/rotate-keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Give a group new keys for the queues and buckets that it uses
         * @description Its members are replaced, and the old keys work until the last of them has gone.
         *
         *     Needs the permission `asg:update`.
         */
        post: operations["Revisions_rotateKeys"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}/members": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a group's members
         * @description Needs the permission `asg:read`.
         */
        get: operations["GroupMembers_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}/members/{instance_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Protect a member from scale-in, or stop protecting it
         * @description Needs the permission `asg:update`.
         */
        patch: operations["GroupMembers_protect"];
        trace?: never;
    };
    "/autoscaling/groups/{id}/jobs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Run a command once, from a group's template
         * @description If the template has secrets or bindings, this needs `secret:read`.
         *
         *     Needs the permission `job:run`.
         */
        post: operations["Jobs_run"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/jobs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List jobs, newest first
         * @description Needs the permission `job:read`.
         */
        get: operations["Jobs_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/jobs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a job
         * @description Needs the permission `job:read`.
         */
        get: operations["Jobs_get"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/jobs/{id}/logs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Follow a job's output, from its start to its end
         * @description Needs the permission `job:read`.
         */
        get: operations["Jobs_logs"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/jobs/{id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Stop a job
         * @description Needs the permission `job:run`.
         */
        post: operations["Jobs_cancel"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/containers/deployments": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List deployments
         * @description Needs the permission `container:read`.
         */
        get: operations["Deployments_list"];
        put?: never;
        /**
         * Keep a number of replicas running
         * @description A deployment is a scaling group, and `/autoscaling/groups` has it under the same id.
         *
         *     Needs the permission `container:create`.
         */
        post: operations["Deployments_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/containers/deployments/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a deployment
         * @description Needs the permission `container:read`.
         */
        get: operations["Deployments_get"];
        put?: never;
        post?: never;
        /**
         * Delete a deployment, with its replicas
         * @description Needs the permission `container:delete`.
         */
        delete: operations["Deployments_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/containers/deployments/{id}/scale": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Set the number of replicas
         * @description If the deployment has been given bounds or an autoscaler, the number must be within those bounds.
         *
         *     Needs the permission `container:scale`.
         */
        put: operations["Deployments_scale"];
        /**
         * Set the number of replicas
         * @description If the deployment has been given bounds or an autoscaler, the number must be within those bounds.
         *
         *     Needs the permission `container:scale`.
         */
        post: operations["Deployments_scaleByPost"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}/autoscaler": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a group's autoscaler, with its status
         * @description Needs the permission `asg:read`.
         */
        get: operations["Autoscalers_get"];
        /**
         * Scale a group by a HorizontalPodAutoscaler
         * @description The body is a YAML or JSON file. Its bounds become the group's.
         *
         *     Needs the permission `asg:update`.
         */
        put: operations["Autoscalers_put"];
        post?: never;
        /**
         * Delete a group's autoscaler
         * @description The group keeps its bounds and its size.
         *
         *     Needs the permission `asg:update`.
         */
        delete: operations["Autoscalers_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}/autoscaler/cpu": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Scale a group by its members' CPU use
         * @description If the group has a manifest, its other metrics and its behavior stay.
         *
         *     Needs the permission `asg:update`.
         */
        put: operations["Autoscalers_scaleOnCpu"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}/load": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a group's recorded load, and its targets
         * @description Needs the permission `asg:read`.
         */
        get: operations["Autoscalers_load"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/groups/{id}/policies": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a group's policies
         * @description Needs the permission `asg:read`.
         */
        get: operations["Policies_list"];
        put?: never;
        /**
         * Add a policy: target tracking, a step, or a schedule
         * @description Needs the permission `asg:update`.
         */
        post: operations["Policies_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/policies/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete a policy
         * @description Needs the permission `asg:update`.
         */
        delete: operations["Policies_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/metrics": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Report a metric to the tenant's autoscalers
         * @description Needs the permission `asg:update`.
         */
        post: operations["PushedMetrics_push"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/evaluate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Ask what a manifest decides in a given situation
         * @description It changes nothing. The live autoscaler calls the same function.
         *
         *     Needs the permission `asg:read`.
         */
        post: operations["Rehearsals_evaluate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/autoscaling/simulate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Replay recorded or uploaded load through a manifest
         * @description It changes nothing.
         *
         *     Needs the permission `asg:read`.
         */
        post: operations["Rehearsals_simulate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List clusters
         * @description Needs the permission `cluster:read`.
         */
        get: operations["Clusters_list"];
        put?: never;
        /**
         * Make a cluster
         * @description An operator must have set `clusters_allowed` in the tenant's quota.
         *
         *     Needs the permission `cluster:create`.
         */
        post: operations["Clusters_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a cluster
         * @description Needs the permission `cluster:read`.
         */
        get: operations["Clusters_get"];
        put?: never;
        post?: never;
        /**
         * Delete a cluster, with its nodes and backups
         * @description Needs the permission `cluster:delete`.
         */
        delete: operations["Clusters_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/kubeconfig": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a Kubernetes cluster's kubeconfig
         * @description Needs the permission `cluster:read`.
         */
        get: operations["Clusters_kubeconfig"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/bundle": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a Swarm cluster's TLS bundle
         * @description Needs the permission `cluster:read`.
         */
        get: operations["Clusters_bundle"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/health": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a cluster's health
         * @description Needs the permission `cluster:read`.
         */
        get: operations["Clusters_health"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/cluster-versions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the versions that clusters can run
         * @description Needs the permission `cluster:read`.
         */
        get: operations["Clusters_versions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/scale": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Resize `default-pool`
         * @description Needs the permission `cluster:update`.
         */
        put: operations["ClusterNodes_scale"];
        /**
         * Resize `default-pool`, as PUT does
         * @description Needs the permission `cluster:update`.
         */
        post: operations["ClusterNodes_scaleByPost"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/nodes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a cluster's nodes
         * @description Needs the permission `cluster:read`.
         */
        get: operations["ClusterNodes_nodes"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/nodegroups": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Add a node group
         * @description Needs the permission `cluster:update`.
         */
        post: operations["ClusterNodes_createGroup"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/nodegroups/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Change a node group's sizes
         * @description Needs the permission `cluster:update`.
         */
        put: operations["ClusterNodes_updateGroup"];
        post?: never;
        /**
         * Drain a node group, and delete it
         * @description Needs the permission `cluster:update`.
         */
        delete: operations["ClusterNodes_deleteGroup"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/autoscaler": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a cluster's autoscaler settings, and its latest findings
         * @description Needs the permission `cluster:read`.
         */
        get: operations["ClusterNodes_autoscaler"];
        /**
         * Change a cluster's autoscaler
         * @description Needs the permission `cluster:update`.
         */
        put: operations["ClusterNodes_setAutoscaler"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/decisions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the decisions of a cluster's autoscaler, newest first
         * @description Needs the permission `cluster:read`.
         */
        get: operations["ClusterNodes_decisions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/upgrade": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Upgrade a cluster, one node at a time
         * @description Needs the permission `cluster:update`.
         */
        post: operations["ClusterOperations_upgrade"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/repair": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Repair a cluster now
         * @description Nodes that are not ready are replaced without waiting for their deadline.
         *
         *     Needs the permission `cluster:update`.
         */
        post: operations["ClusterOperations_repair"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/rotate-secrets": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Replace a cluster's credentials, and revoke the old ones
         * @description Needs the permission `cluster:update`.
         */
        post: operations["ClusterOperations_rotate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/backups": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a cluster's backups, newest first
         * @description Needs the permission `cluster:read`.
         */
        get: operations["ClusterOperations_listBackups"];
        put?: never;
        /**
         * Back up a cluster's state
         * @description Needs the permission `cluster:update`.
         */
        post: operations["ClusterOperations_backUp"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/restore": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restore a cluster's state from a backup
         * @description Needs the permission `cluster:update`.
         */
        post: operations["ClusterOperations_restore"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/clusters/{id}/backup-policy": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Set when backups are taken, and how long they are kept
         * @description Needs the permission `cluster:update`.
         */
        put: operations["ClusterOperations_setBackupPolicy"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/pipelines": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List pipelines
         * @description Needs the permission `pipeline:read`.
         */
        get: operations["Pipelines_list"];
        put?: never;
        /**
         * Define a pipeline
         * @description Needs the permission `pipeline:create`.
         */
        post: operations["Pipelines_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/pipelines/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a pipeline
         * @description Needs the permission `pipeline:read`.
         */
        get: operations["Pipelines_get"];
        /**
         * Change a pipeline
         * @description A field that is left out or empty stays as it is, and `config` is replaced whole. Existing runs are not affected.
         *
         *     Needs the permission `pipeline:update`.
         */
        put: operations["Pipelines_update"];
        post?: never;
        /**
         * Delete a pipeline, with its runs
         * @description A run that is under way is stopped first.
         *
         *     Needs the permission `pipeline:delete`.
         */
        delete: operations["Pipelines_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/pipelines/{id}/webhook/{provider}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Receive a push or a pull request from GitHub, GitLab or Gitea
         * @description The pipeline is named by its id, and `provider` is `github`, `gitlab` or `gitea`. A wrong signature or token is a 401.
         *
         *     Needs no key.
         */
        post: operations["Pipelines_webhook"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/pipelines/{id}/runs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a pipeline's runs, newest first
         * @description Needs the permission `pipeline:read`.
         */
        get: operations["PipelineRuns_list"];
        put?: never;
        /**
         * Run a pipeline
         * @description It answers at once, unless `Prefer` asks it to wait for the end of the run.
         *
         *     Needs the permission `pipeline:run`.
         */
        post: operations["PipelineRuns_start"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/pipelines/runs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a run
         * @description Needs the permission `pipeline:read`.
         */
        get: operations["PipelineRuns_get"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/pipelines/runs/{id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Cancel a run
         * @description The run is `CANCELED` once its steps have exited. A run that has already ended otherwise gives a 409.
         *
         *     Needs the permission `pipeline:run`.
         */
        post: operations["PipelineRuns_cancel"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/pipelines/runs/{id}/rerun": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Run a finished run's commit again
         * @description The new run has the pipeline's present config. It answers at once, unless `Prefer` asks it to wait for the end of the run.
         *
         *     Needs the permission `pipeline:run`.
         */
        post: operations["PipelineRuns_rerun"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/pipelines/runs/{id}/steps": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a run's steps, in the order of its config
         * @description Needs the permission `pipeline:read`.
         */
        get: operations["PipelineRuns_steps"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/pipelines/runs/{id}/logs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a run's log, oldest first
         * @description Needs the permission `pipeline:read`.
         */
        get: operations["PipelineRuns_readLog"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/pipelines/runs/{id}/logs/stream": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Follow a run's log, from its start to the end of the run
         * @description Unless one step is asked for, a line `==> stage/name` tells whose output follows.
         *
         *     Needs the permission `pipeline:read`.
         */
        get: operations["PipelineRuns_followLog"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/builds/contexts/{digest}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Check that a context is there, and keep it
         * @description Needs the permission `build:read`.
         */
        get: operations["Builds_getContext"];
        /**
         * Upload a context
         * @description The body is a gzipped tar file, and the digest is its SHA-256 in hex. It may have 512 MiB, 2048 MiB once unpacked, and 200000 entries. It is kept for 7 days after its last use.
         *
         *     Needs the permission `build:run`.
         */
        put: operations["Builds_uploadContext"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/builds": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List builds, newest first
         * @description Needs the permission `build:read`.
         */
        get: operations["Builds_list"];
        put?: never;
        /**
         * Build an image from an uploaded context
         * @description It answers at once, unless `Prefer` asks it to wait for the end of the build.
         *
         *     Needs the permission `build:run`.
         */
        post: operations["Builds_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/builds/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a build
         * @description An image's name stands for its newest build, here and in the routes below.
         *
         *     Needs the permission `build:read`.
         */
        get: operations["Builds_get"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/builds/{id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Cancel a build
         * @description A build that has succeeded or failed gives a 409.
         *
         *     Needs the permission `build:run`.
         */
        post: operations["Builds_cancel"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/builds/{id}/logs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Follow a build's log, from its start to the end of the build
         * @description Needs the permission `build:read`.
         */
        get: operations["Builds_logs"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/previews": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List previews
         * @description A pipeline's webhook makes them, if its config has `previews`.
         *
         *     Needs the permission `preview:read`.
         */
        get: operations["Previews_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/previews/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a preview
         * @description Needs the permission `preview:read`.
         */
        get: operations["Previews_get"];
        put?: never;
        post?: never;
        /**
         * Delete a preview, with its stack and its images
         * @description The next event of an open pull request makes it again.
         *
         *     Needs the permission `preview:delete`.
         */
        delete: operations["Previews_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/previews/{id}/approve": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Give one commit of a fork the preview's secrets and data
         * @description It also needs `secret:read` and `db:update`. The preview is made anew.
         *
         *     Needs the permission `preview:update`.
         */
        post: operations["Previews_approve"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/previews/{id}/redeploy": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Deploy the same commit again
         * @description Needs the permission `preview:update`.
         */
        post: operations["Previews_redeploy"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/vpcs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List VPCs
         * @description Needs the permission `vpc:read`.
         */
        get: operations["Vpcs_list"];
        put?: never;
        /**
         * Make a VPC
         * @description A block that overlaps one in use is a 409, which names a free one.
         *
         *     Needs the permission `vpc:create`.
         */
        post: operations["Vpcs_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/vpcs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a VPC
         * @description Needs the permission `vpc:read`.
         */
        get: operations["Vpcs_get"];
        put?: never;
        post?: never;
        /**
         * Delete a VPC and its subnets
         * @description A VPC in use is a 409 whose `details.used_by` lists what uses it.
         *
         *     Needs the permission `vpc:delete`.
         */
        delete: operations["Vpcs_delete"];
        options?: never;
        head?: never;
        /**
         * Rename a VPC
         * @description Needs the permission `vpc:update`.
         */
        patch: operations["Vpcs_rename"];
        trace?: never;
    };
    "/vpcs/{id}/subnets": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a VPC's subnets
         * @description Needs the permission `vpc:read`.
         */
        get: operations["Subnets_list"];
        put?: never;
        /**
         * Set aside a range of a VPC's addresses
         * @description Subnets of one VPC reach each other.
         *
         *     Needs the permission `vpc:update`.
         */
        post: operations["Subnets_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/subnets/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a subnet
         * @description Needs the permission `vpc:read`.
         */
        get: operations["Subnets_get"];
        put?: never;
        post?: never;
        /**
         * Delete a subnet that is not in use
         * @description Needs the permission `vpc:update`.
         */
        delete: operations["Subnets_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/vpcs/span": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make VPCs from before the second host span all hosts
         * @description Nothing restarts and no address changes, but their traffic stops for some seconds.
         *
         *     Needs the key of a platform operator.
         */
        post: operations["Spanning_span"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/security-groups": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List security groups
         * @description Needs the permission `sg:read`.
         */
        get: operations["SecurityGroups_list"];
        put?: never;
        /**
         * Make a security group
         * @description Until it has rules, its members accept no connection.
         *
         *     Needs the permission `sg:create`.
         */
        post: operations["SecurityGroups_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/security-groups/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a security group
         * @description Needs the permission `sg:read`.
         */
        get: operations["SecurityGroups_get"];
        put?: never;
        post?: never;
        /**
         * Delete a security group, and its rules
         * @description A group that has members, or that another group's rule names, is a 409.
         *
         *     Needs the permission `sg:delete`.
         */
        delete: operations["SecurityGroups_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/security-groups/{id}/rules": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Allow some traffic
         * @description Give either `cidr` or `source_group_id`. The answer waits until every member has the change.
         *
         *     Needs the permission `sg:update`.
         */
        post: operations["SecurityGroups_addRule"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/security-groups/rules/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Remove a rule
         * @description Connections that are open stay open. The answer waits until every member has the change.
         *
         *     Needs the permission `sg:update`.
         */
        delete: operations["SecurityGroups_removeRule"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/lb": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List load balancers
         * @description Needs the permission `lb:read`.
         */
        get: operations["LoadBalancers_list"];
        put?: never;
        /**
         * Make a load balancer
         * @description The answer comes at once, or with `Prefer: wait=30` when the balancer has its `endpoint`.
         *
         *     Needs the permission `lb:create`.
         */
        post: operations["LoadBalancers_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/lb/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a load balancer
         * @description Needs the permission `lb:read`.
         */
        get: operations["LoadBalancers_get"];
        put?: never;
        post?: never;
        /**
         * Delete a load balancer
         * @description The balancer accepts no new connection, and has `drain_seconds` to finish its open ones.
         *
         *     Needs the permission `lb:delete`.
         */
        delete: operations["LoadBalancers_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/lb/{id}/targets": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List targets, with their health
         * @description Needs the permission `lb:read`.
         */
        get: operations["LoadBalancers_listTargets"];
        put?: never;
        /**
         * Add a target
         * @description The target gets traffic once it has passed two checks, which the answer waits for.
         *
         *     Needs the permission `lb:update`.
         */
        post: operations["LoadBalancers_addTarget"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/lb/{id}/targets/{instance_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Drain a target, and remove it
         * @description Needs the permission `lb:update`.
         */
        delete: operations["LoadBalancers_removeTarget"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/domains": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List domains
         * @description Needs the permission `domain:read`.
         */
        get: operations["Domains_list"];
        put?: never;
        /**
         * Serve a load balancer under a host name, with HTTPS
         * @description A host that needs a proof is a 403, whose `details` give the TXT record to add.
         *
         *     Needs the permission `domain:create`.
         */
        post: operations["Domains_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/domains/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a domain
         * @description In a name with a path prefix, write each slash as %2F.
         *
         *     Needs the permission `domain:read`.
         */
        get: operations["Domains_get"];
        put?: never;
        post?: never;
        /**
         * Delete a domain
         * @description A host's certificate is deleted with its last domain.
         *
         *     Needs the permission `domain:delete`.
         */
        delete: operations["Domains_delete"];
        options?: never;
        head?: never;
        /**
         * Lead a domain to another load balancer
         * @description Requests under way and open WebSockets stay with the old one.
         *
         *     Needs the permission `domain:update`.
         */
        patch: operations["Domains_update"];
        trace?: never;
    };
    "/domains/{id}/renew": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Renew the certificate of a domain's host now
         * @description An order that would pass the authority's rate limits is a 429.
         *
         *     Needs the permission `domain:update`.
         */
        post: operations["Domains_renew"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/domains/{id}/certificate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Serve a domain's host with a certificate of your own
         * @description It is served for this host only, and is not renewed.
         *
         *     Needs the permission `domain:update`.
         */
        put: operations["Domains_uploadCertificate"];
        post?: never;
        /**
         * Replace an uploaded certificate with an automatic one
         * @description Needs the permission `domain:update`.
         */
        delete: operations["Domains_removeCertificate"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/domain-grants": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the grants of host names
         * @description Needs the key of a platform operator.
         */
        get: operations["DomainGrants_list"];
        put?: never;
        /**
         * Let one tenant use a host name, and the names under it
         * @description Needs the key of a platform operator.
         */
        post: operations["DomainGrants_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/domain-grants/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Withdraw a grant
         * @description The domains that the tenant has made stay.
         *
         *     Needs the key of a platform operator.
         */
        delete: operations["DomainGrants_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/ca.pem": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show the certificate of the installation's own authority
         * @description A client that trusts it can verify the certificates that Cloudyard signs itself.
         *
         *     Needs no key.
         */
        get: operations["Authority_certificate"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/elastic-ips": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List elastic IPs
         * @description Needs the permission `eip:read`.
         */
        get: operations["ElasticIps_list"];
        put?: never;
        /**
         * Take an address from the operator's pool
         * @description Needs the permission `eip:allocate`.
         */
        post: operations["ElasticIps_allocate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/elastic-ips/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show an elastic IP
         * @description Needs the permission `eip:read`.
         */
        get: operations["ElasticIps_get"];
        put?: never;
        post?: never;
        /**
         * Give an elastic IP back to the pool
         * @description An address that is associated is a 409.
         *
         *     Needs the permission `eip:release`.
         */
        delete: operations["ElasticIps_release"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/elastic-ips/{id}/associate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Forward an elastic IP to an instance
         * @description Each container port of the instance's `ports` is opened on the address, under the same number. An address or an instance that is associated already is a 409.
         *
         *     Needs the permission `eip:associate`.
         */
        post: operations["ElasticIps_associate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/elastic-ips/{id}/disassociate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Take an elastic IP from its instance
         * @description Its connections are cut. An address that is not associated is a 400.
         *
         *     Needs the permission `eip:associate`.
         */
        post: operations["ElasticIps_disassociate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/secrets": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List secrets, without their values
         * @description Needs the permission `secret:read`.
         */
        get: operations["Secrets_list"];
        put?: never;
        /**
         * Store a secret
         * @description Needs the permission `secret:create`.
         */
        post: operations["Secrets_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/secrets/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a secret's latest value
         * @description Each reading is in the audit log.
         *
         *     Needs the permission `secret:read`.
         */
        get: operations["Secrets_get"];
        put?: never;
        post?: never;
        /**
         * Delete a secret that nothing uses, with all its versions
         * @description Needs the permission `secret:delete`.
         */
        delete: operations["Secrets_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/secrets/{id}/versions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a secret's versions, newest first and without their values
         * @description Needs the permission `secret:read`.
         */
        get: operations["Secrets_listVersions"];
        put?: never;
        /**
         * Give a secret a new value
         * @description An instance that follows the latest version gets it when it is next started.
         *
         *     Needs the permission `secret:create`.
         */
        post: operations["Secrets_addVersion"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/secrets/{id}/versions/{version}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one version of a secret
         * @description Needs the permission `secret:read`.
         */
        get: operations["Secrets_getVersion"];
        put?: never;
        post?: never;
        /**
         * Delete an earlier version that nothing names
         * @description Needs the permission `secret:delete`.
         */
        delete: operations["Secrets_deleteVersion"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/functions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List functions
         * @description Needs the permission `function:read`.
         */
        get: operations["Functions_list"];
        put?: never;
        /**
         * Make a function from a zip
         * @description Needs the permission `function:create`.
         */
        post: operations["Functions_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/function-runtimes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the runtimes that a function can have
         * @description Needs the permission `function:read`.
         */
        get: operations["Functions_listRuntimes"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/functions/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a function
         * @description Needs the permission `function:read`.
         */
        get: operations["Functions_get"];
        put?: never;
        post?: never;
        /**
         * Delete a function, with its triggers and invocations
         * @description Invocations that are running are killed, and those that wait are dropped.
         *
         *     Needs the permission `function:delete`.
         */
        delete: operations["Functions_delete"];
        options?: never;
        head?: never;
        /**
         * Change a function's settings
         * @description Invocations that begin after the answer have the new ones.
         *
         *     Needs the permission `function:update`.
         */
        patch: operations["Functions_update"];
        trace?: never;
    };
    "/functions/{id}/code": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Replace a function's zip
         * @description Invocations that begin after the answer run the new code.
         *
         *     Needs the permission `function:update`.
         */
        put: operations["Functions_replaceCode"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/functions/{id}/invoke": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Invoke a function
         * @description The body is the payload. The answer is 200 also if the function fails.
         *
         *     Needs the permission `function:invoke`.
         */
        post: operations["Invocations_invoke"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/functions/{id}/logs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a function's invocations with their logs, newest first
         * @description Needs the permission `function:read`.
         */
        get: operations["Invocations_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/functions/{id}/invocations/{invocation_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read an invocation, with its result
         * @description Needs the permission `function:read`.
         */
        get: operations["Invocations_get"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/functions/{id}/triggers": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the queues that invoke a function
         * @description Needs the permission `function:read`.
         */
        get: operations["Triggers_list"];
        put?: never;
        /**
         * Invoke a function with each of a queue's messages
         * @description Also needs `function:invoke` and `queue:write`.
         *
         *     Needs the permission `function:update`.
         */
        post: operations["Triggers_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/functions/{id}/triggers/{trigger_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete a trigger
         * @description Messages that the trigger has already received are still processed.
         *
         *     Needs the permission `function:update`.
         */
        delete: operations["Triggers_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/notify/topics": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List topics
         * @description Needs the permission `notify:read`.
         */
        get: operations["Topics_list"];
        put?: never;
        /**
         * Make a topic
         * @description Needs the permission `notify:create`.
         */
        post: operations["Topics_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/notify/topics/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a topic
         * @description Needs the permission `notify:read`.
         */
        get: operations["Topics_get"];
        put?: never;
        post?: never;
        /**
         * Delete a topic, with its subscriptions and their undelivered messages
         * @description Needs the permission `notify:delete`.
         */
        delete: operations["Topics_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/notify/topics/{id}/publish": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send a message to every subscription whose filter it matches
         * @description Needs the permission `notify:publish`.
         */
        post: operations["Topics_publish"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/notify/topics/{id}/subscriptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a topic's subscriptions
         * @description Needs the permission `notify:read`.
         */
        get: operations["Subscriptions_list"];
        put?: never;
        /**
         * Subscribe a queue or a webhook
         * @description Naming a queue, as the endpoint or for dead letters, also needs `queue:write`.
         *
         *     Needs the permission `notify:create`.
         */
        post: operations["Subscriptions_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/notify/subscriptions/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a subscription
         * @description Needs the permission `notify:read`.
         */
        get: operations["Subscriptions_get"];
        put?: never;
        post?: never;
        /**
         * Delete a subscription, with its undelivered messages
         * @description Needs the permission `notify:delete`.
         */
        delete: operations["Subscriptions_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/notify/subscriptions/{id}/deliveries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a subscription's deliveries, newest first
         * @description A message that a queue accepted at once has no delivery, and is not listed.
         *
         *     Needs the permission `notify:read`.
         */
        get: operations["Subscriptions_listDeliveries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/notify/subscriptions/{id}/redrive": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Try a subscription's failed deliveries again
         * @description Needs the permission `notify:publish`.
         */
        post: operations["Subscriptions_redrive"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/notify/deliveries/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a delivery, with its message if that is undelivered
         * @description Needs the permission `notify:read`.
         */
        get: operations["Subscriptions_getDelivery"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/cron/jobs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List cron jobs
         * @description Needs the permission `cron:read`.
         */
        get: operations["CronJobs_list"];
        put?: never;
        /**
         * Call a URL or a function on a schedule
         * @description Needs the permission `cron:create`.
         */
        post: operations["CronJobs_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/cron/jobs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a cron job
         * @description Needs the permission `cron:read`.
         */
        get: operations["CronJobs_get"];
        /**
         * Change a cron job
         * @description A field that is left out or empty stays as it is.
         *
         *     Needs the permission `cron:update`.
         */
        put: operations["CronJobs_update"];
        post?: never;
        /**
         * Delete a cron job, with its runs
         * @description Needs the permission `cron:delete`.
         */
        delete: operations["CronJobs_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/cron/jobs/{id}/pause": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Pause a cron job
         * @description A run that is already due still goes ahead.
         *
         *     Needs the permission `cron:update`.
         */
        post: operations["CronJobs_pause"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/cron/jobs/{id}/resume": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Resume a cron job
         * @description Scheduled times that passed while the job was paused are not made up for.
         *
         *     Needs the permission `cron:update`.
         */
        post: operations["CronJobs_resume"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/cron/jobs/{id}/runs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a cron job's finished runs, newest first
         * @description Needs the permission `cron:read`.
         */
        get: operations["CronJobs_listRuns"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/usage/resources": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List what each resource uses now
         * @description The list is empty if no worker has measured anything for two minutes.
         *
         *     Needs the permission `usage:read`.
         */
        get: operations["Usage_current"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/usage/resources/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read what a resource has used over a range of time, even if it has been deleted
         * @description Needs the permission `usage:read`.
         */
        get: operations["Usage_history"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/usage/report": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read what the tenant has reserved and used in each month
         * @description Needs the permission `usage:read`.
         */
        get: operations["Usage_report"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/usage/report.csv": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Download the tenant's report as CSV
         * @description Needs the permission `usage:read`.
         */
        get: operations["Usage_reportCsv"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/usage/report": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read what all tenants have reserved and used in each month
         * @description Needs the key of a platform operator.
         */
        get: operations["Usage_reportOfAll"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/usage/report.csv": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Download all tenants' report as CSV
         * @description Needs the key of a platform operator.
         */
        get: operations["Usage_reportOfAllCsv"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/alerts": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the tenant's alerts, newest first
         * @description Needs the permission `alert:read`.
         */
        get: operations["Alerts_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/alerts/rules": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the rules of the tenant's alerts
         * @description Needs the permission `alert:read`.
         */
        get: operations["Alerts_rules"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/alerts/rules/disable": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Turn a rule off. Its open alerts end without a message
         * @description Needs the permission `alert:update`.
         */
        post: operations["Alerts_disableRule"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/alerts/rules/enable": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Turn a rule on again
         * @description Needs the permission `alert:update`.
         */
        post: operations["Alerts_enableRule"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/alerts/channels": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the channels of the tenant's alerts
         * @description Needs the permission `alert:read`.
         */
        get: operations["AlertChannels_list"];
        put?: never;
        /**
         * Send the tenant's alerts to an email address, a webhook or a topic
         * @description Needs the permission `alert:update`.
         */
        post: operations["AlertChannels_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/alerts/channels/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a channel, with its last failure
         * @description Needs the permission `alert:read`.
         */
        get: operations["AlertChannels_get"];
        put?: never;
        post?: never;
        /**
         * Delete a channel, with the messages that it has not taken
         * @description Needs the permission `alert:update`.
         */
        delete: operations["AlertChannels_delete"];
        options?: never;
        head?: never;
        /**
         * Turn a channel off or on
         * @description Needs the permission `alert:update`.
         */
        patch: operations["AlertChannels_update"];
        trace?: never;
    };
    "/alerts/channels/{id}/test": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send a test message now
         * @description The answer is a 409 that says why, if the channel does not take it.
         *
         *     Needs the permission `alert:update`.
         */
        post: operations["AlertChannels_test"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/alerts/channels/{id}/redrive": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Try the messages that were given up again
         * @description Needs the permission `alert:update`.
         */
        post: operations["AlertChannels_redrive"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/alerts": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the installation's alerts, newest first
         * @description Needs the key of a platform operator.
         */
        get: operations["AdminAlerts_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/alerts/rules": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the rules of the installation's alerts
         * @description Needs the key of a platform operator.
         */
        get: operations["AdminAlerts_rules"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/alerts/rules/disable": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Turn a rule off. Its open alerts end without a message
         * @description Needs the key of a platform operator.
         */
        post: operations["AdminAlerts_disableRule"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/alerts/rules/enable": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Turn a rule on again
         * @description Needs the key of a platform operator.
         */
        post: operations["AdminAlerts_enableRule"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/alerts/channels": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the channels of the installation's alerts
         * @description Needs the key of a platform operator.
         */
        get: operations["AdminAlertChannels_list"];
        put?: never;
        /**
         * Send the installation's alerts to an email address, a webhook or a topic
         * @description Needs the key of a platform operator.
         */
        post: operations["AdminAlertChannels_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/alerts/channels/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a channel, with its last failure
         * @description Needs the key of a platform operator.
         */
        get: operations["AdminAlertChannels_get"];
        put?: never;
        post?: never;
        /**
         * Delete a channel, with the messages that it has not taken
         * @description Needs the key of a platform operator.
         */
        delete: operations["AdminAlertChannels_delete"];
        options?: never;
        head?: never;
        /**
         * Turn a channel off or on
         * @description Needs the key of a platform operator.
         */
        patch: operations["AdminAlertChannels_update"];
        trace?: never;
    };
    "/admin/alerts/channels/{id}/test": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send a test message now
         * @description The answer is a 409 that says why, if the channel does not take it.
         *
         *     Needs the key of a platform operator.
         */
        post: operations["AdminAlertChannels_test"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/alerts/channels/{id}/redrive": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Try the messages that were given up again
         * @description Needs the key of a platform operator.
         */
        post: operations["AdminAlertChannels_redrive"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/dependencies/{resource_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show what a resource needs, and what needs it
         * @description It takes the id of a resource of any kind, and needs the permission to read that kind.
         *
         *     Needs any key.
         */
        get: operations["Dependencies_get"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/register": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make an account
         * @description Needs no key.
         */
        post: operations["Users_register"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/login": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Get a new API key for an email and a password
         * @description Five failures in a row lock the account for 15 minutes. If a `code` is needed and missing, the 401 has `details.needs_code`.
         *
         *     Needs no key.
         */
        post: operations["Users_login"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/me": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show the caller
         * @description Needs any key.
         */
        get: operations["Users_me"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/forgot-password": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Ask for a reset token by mail
         * @description The answer is the same whether or not the address has an account.
         *
         *     Needs no key.
         */
        post: operations["PasswordResets_forgot"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/reset-password": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Set a new password with a reset token
         * @description A token works once, within an hour. The keys of earlier logins are revoked.
         *
         *     Needs no key.
         */
        post: operations["PasswordResets_reset"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/password-resets": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Issue a reset token, for an operator to give to the user
         * @description Needs the key of a platform operator.
         */
        post: operations["PasswordResets_issue"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List your keys
         * @description Needs any key.
         */
        get: operations["Keys_list"];
        put?: never;
        /**
         * Make an API key
         * @description The key acts as you, with your role in each of your tenants, unless you limit it.
         *
         *     Needs any key.
         */
        post: operations["Keys_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/keys/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Revoke a key
         * @description Needs any key.
         */
        delete: operations["Keys_revoke"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/keys/{id}/rotate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Replace a key with a new one
         * @description Needs any key.
         */
        post: operations["Keys_rotate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/keys/{id}/regenerate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * The same as rotate
         * @description Needs any key.
         */
        post: operations["Keys_regenerate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/access-keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List your access keys
         * @description Needs any key.
         */
        get: operations["AccessKeys_list"];
        put?: never;
        /**
         * Make an access key, for AWS's clients
         * @description The key acts as you, with your role, in the tenant that it is made in.
         *
         *     Needs any key.
         */
        post: operations["AccessKeys_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/access-keys/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Revoke an access key, by its `id` or its `access_key_id`
         * @description Needs any key.
         */
        delete: operations["AccessKeys_revoke"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/service-accounts": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List service accounts
         * @description Needs the permission `account:read`.
         */
        get: operations["ServiceAccounts_list"];
        put?: never;
        /**
         * Make a service account, with an API key
         * @description The account belongs to the tenant, and works on when you have left it.
         *
         *     Needs the permission `account:create`.
         */
        post: operations["ServiceAccounts_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/service-accounts/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a service account
         * @description Needs the permission `account:read`.
         */
        get: operations["ServiceAccounts_get"];
        put?: never;
        post?: never;
        /**
         * Delete a service account, and revoke its keys
         * @description Needs the permission `account:delete`.
         */
        delete: operations["ServiceAccounts_delete"];
        options?: never;
        head?: never;
        /**
         * Replace a service account's grants
         * @description Needs the permission `account:update`.
         */
        patch: operations["ServiceAccounts_update"];
        trace?: never;
    };
    "/service-accounts/{id}/keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a service account's keys
         * @description Needs the permission `account:read`.
         */
        get: operations["ServiceAccounts_listKeys"];
        put?: never;
        /**
         * Give a service account another key
         * @description You must hold each permission that the account has.
         *
         *     Needs the permission `account:update`.
         */
        post: operations["ServiceAccounts_createKey"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/service-accounts/{id}/keys/{key_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Revoke a service account's key
         * @description Needs the permission `account:update`.
         */
        delete: operations["ServiceAccounts_revokeKey"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tenants": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List your tenants
         * @description Needs any key.
         */
        get: operations["Tenants_list"];
        put?: never;
        /**
         * Make a tenant, with you as its owner
         * @description Needs the permission `tenant:create`.
         */
        post: operations["Tenants_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tenants/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a tenant
         * @description Needs the permission `tenant:read`.
         */
        get: operations["Tenants_get"];
        put?: never;
        post?: never;
        /**
         * Delete a tenant, with its keys and its history
         * @description Only its owner can. While it has resources, a 409 lists them in `details.resources`.
         *
         *     Needs the permission `tenant:delete`.
         */
        delete: operations["Tenants_delete"];
        options?: never;
        head?: never;
        /**
         * Rename a tenant
         * @description Needs the permission `tenant:update`.
         */
        patch: operations["Tenants_rename"];
        trace?: never;
    };
    "/tenants/{id}/transfer": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Hand a tenant over to one of its members
         * @description Only its owner can, who then stays as an admin.
         *
         *     Needs the permission `tenant:update`.
         */
        post: operations["Tenants_transfer"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tenants/{id}/switch": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a tenant your default
         * @description Later logins get a key in it. A key keeps the tenant that it was made in.
         *
         *     Needs any key.
         */
        post: operations["Tenants_makeDefault"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tenants/{id}/quota": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a tenant's limits and use
         * @description Needs the permission `tenant:read`.
         */
        get: operations["Tenants_quota"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tenants/{id}/members": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the members
         * @description Needs the permission `identity:read`.
         */
        get: operations["Members_list"];
        put?: never;
        /**
         * Add a user who has an account
         * @description Needs the permission `identity:create`.
         */
        post: operations["Members_add"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tenants/{id}/members/{member}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Remove a member, by id or email
         * @description The keys and invitations that the member made in this tenant are deleted too.
         *
         *     Needs the permission `identity:delete`.
         */
        delete: operations["Members_remove"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tenants/{id}/invitations": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List open invitations
         * @description Needs the permission `identity:read`.
         */
        get: operations["Members_listInvitations"];
        put?: never;
        /**
         * Invite someone, with or without an account
         * @description Give the token to that person, who registers with it or accepts it within seven days.
         *
         *     Needs the permission `identity:create`.
         */
        post: operations["Members_invite"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tenants/{id}/invitations/{invitation}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Withdraw an invitation
         * @description Needs the permission `identity:delete`.
         */
        delete: operations["Members_withdraw"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/invitations/accept": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Join a tenant with the account that you have
         * @description Needs any key.
         */
        post: operations["Members_accept"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/rbac/roles": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List roles
         * @description Needs the permission `*`.
         */
        get: operations["Roles_list"];
        put?: never;
        /**
         * Make a role
         * @description Needs the permission `*`.
         */
        post: operations["Roles_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/rbac/roles/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a role
         * @description Needs the permission `*`.
         */
        get: operations["Roles_get"];
        /**
         * Redefine a role
         * @description Needs the permission `*`.
         */
        put: operations["Roles_redefine"];
        post?: never;
        /**
         * Delete a role that nobody holds
         * @description Open invitations with this role are deleted too.
         *
         *     Needs the permission `*`.
         */
        delete: operations["Roles_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/rbac/roles/{id}/permissions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Add a permission to a role
         * @description Needs the permission `*`.
         */
        post: operations["Roles_allow"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/rbac/roles/{id}/permissions/{permission}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Take a permission from a role
         * @description Needs the permission `*`.
         */
        delete: operations["Roles_disallow"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/rbac/bindings": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the members with their roles
         * @description Needs the permission `*`.
         */
        get: operations["Roles_bindings"];
        put?: never;
        /**
         * Change a member's role
         * @description Needs the permission `*`.
         */
        post: operations["Roles_bind"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/tenants": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List all tenants
         * @description Needs the key of a platform operator.
         */
        get: operations["Operators_tenants"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/tenants/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete any tenant that has no resources, with its keys and its history
         * @description Needs the key of a platform operator.
         */
        delete: operations["Operators_deleteTenant"];
        options?: never;
        head?: never;
        /**
         * Set a tenant's plan, or suspend it
         * @description Needs the key of a platform operator.
         */
        patch: operations["Operators_govern"];
        trace?: never;
    };
    "/admin/tenants/{id}/quota": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show any tenant's limits and use
         * @description Needs the key of a platform operator.
         */
        get: operations["Operators_quota"];
        /**
         * Set a tenant's limits
         * @description A limit that is left out stays as it is. A limit below the present use only stops growth.
         *
         *     Needs the key of a platform operator.
         */
        put: operations["Operators_setQuota"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/tenants/{id}/transfer": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Hand any tenant over to any user
         * @description The former owner stays as an admin.
         *
         *     Needs the key of a platform operator.
         */
        post: operations["Operators_transferTenant"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/users": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List all users
         * @description Needs the key of a platform operator.
         */
        get: operations["Operators_users"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/users/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete a user
         * @description The resources that they made keep running. A tenant that they own is deleted too if it has no resources and no other member. Any other needs `transfer_to`.
         *
         *     Needs the key of a platform operator.
         */
        delete: operations["Operators_deleteUser"];
        options?: never;
        head?: never;
        /**
         * Set whether a user, by id or email, is an operator or may create tenants
         * @description Needs the key of a platform operator.
         */
        patch: operations["Operators_setOperator"];
        trace?: never;
    };
    "/admin/users/{id}/disable": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Shut a user out, and revoke all their keys
         * @description Their streams end within a second. The resources that they made keep running.
         *
         *     Needs the key of a platform operator.
         */
        post: operations["Operators_disableUser"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/users/{id}/enable": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Let a disabled user log in again
         * @description They have their roles as before. Their keys stay revoked.
         *
         *     Needs the key of a platform operator.
         */
        post: operations["Operators_enableUser"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/users/{id}/totp": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Remove the second factor of a user who has lost it
         * @description Needs the key of a platform operator.
         */
        delete: operations["Operators_resetTotp"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/policy": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show the installation's rules on tenants and variables
         * @description Needs the key of a platform operator.
         */
        get: operations["Policy_get"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Change the installation's rules on tenants and variables
         * @description Tenants that exist are not affected.
         *
         *     Needs the key of a platform operator.
         */
        patch: operations["Policy_set"];
        trace?: never;
    };
    "/auth/totp": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show whether you have a second factor
         * @description Needs any key.
         */
        get: operations["Totp_get"];
        put?: never;
        /**
         * Get a secret for an authenticator
         * @description Logins need no code until you have confirmed it.
         *
         *     Needs any key.
         */
        post: operations["Totp_enroll"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/totp/confirm": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Turn the second factor on with its first code, and get recovery codes
         * @description Needs any key.
         */
        post: operations["Totp_confirm"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/totp/recovery-codes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Replace your recovery codes
         * @description Needs any key.
         */
        post: operations["Totp_newRecoveryCodes"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/totp/disable": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Turn the second factor off
         * @description Needs any key.
         */
        post: operations["Totp_disable"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/sso": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show whether there is single sign-on
         * @description Needs no key.
         */
        get: operations["Sso_get"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/sso/start": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Start a sign-in at the OpenID provider
         * @description Needs no key.
         */
        post: operations["Sso_start"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/sso/callback": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Send a browser on with the provider's answer, to the client that started the sign-in
         * @description Needs no key.
         */
        get: operations["Sso_callback"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/sso/finish": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Get a new API key for the provider's answer
         * @description Each sign-in can be tried once.
         *
         *     Needs no key.
         */
        post: operations["Sso_finish"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/sso/links": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the accounts at the provider that sign in as you
         * @description Needs any key.
         */
        get: operations["Sso_list"];
        put?: never;
        /**
         * Start a sign-in that links an account at the provider to yours
         * @description Needs any key.
         */
        post: operations["Sso_link"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/sso/links/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Unlink an account at the provider
         * @description Needs any key.
         */
        delete: operations["Sso_unlink"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/events": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the tenant's events, newest first
         * @description Needs the permission `audit:read`.
         */
        get: operations["History_events"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/events/stream": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Follow the tenant's events
         * @description Server-sent events, each with one event as JSON. The answer does not end.
         *
         *     Needs the permission `audit:read`.
         */
        get: operations["History_stream"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/audit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List audit entries, newest first
         * @description Needs the permission `audit:read`.
         */
        get: operations["History_audit"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/hosts": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List hosts
         * @description Needs the key of a platform operator.
         */
        get: operations["Hosts_list"];
        put?: never;
        /**
         * Add a Docker host
         * @description The host is given the system images, and joins the others in a Swarm.
         *
         *     Needs the key of a platform operator.
         */
        post: operations["Hosts_add"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/hosts/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a host
         * @description Needs the key of a platform operator.
         */
        get: operations["Hosts_get"];
        put?: never;
        post?: never;
        /**
         * Remove a host that has nothing on it
         * @description Needs the key of a platform operator.
         */
        delete: operations["Hosts_remove"];
        options?: never;
        head?: never;
        /**
         * Change a host, or its credentials
         * @description Needs the key of a platform operator.
         */
        patch: operations["Hosts_update"];
        trace?: never;
    };
    "/admin/hosts/{id}/placements": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the resources that are placed on a host
         * @description Needs the key of a platform operator.
         */
        get: operations["Hosts_placements"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/hosts/{id}/residents": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the resources that are placed on a host
         * @deprecated
         * @description Deprecated. Use `GET /admin/hosts/{id}/placements` instead.
         *
         *     Needs the key of a platform operator.
         */
        get: operations["Hosts_residents"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/hosts/{id}/cordon": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Give a host no new work
         * @description Needs the key of a platform operator.
         */
        post: operations["Hosts_cordon"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/hosts/{id}/drain": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Cordon a host, and move what can be moved
         * @description A resource that would lose files by moving stays, and is listed among the host's placements.
         *
         *     Needs the key of a platform operator.
         */
        post: operations["Hosts_drain"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/hosts/{id}/uncordon": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * End a cordon or a drain
         * @description Needs the key of a platform operator.
         */
        post: operations["Hosts_uncordon"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/hosts/{id}/accept-engine": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Take the engine at `DOCKER_HOST` as the first host's
         * @description The host's resources are made anew on that engine, without their files.
         *
         *     Needs the key of a platform operator.
         */
        post: operations["Hosts_acceptEngine"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/orphans": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List what exists and is unknown to the database, as after a restore
         * @description Needs the key of a platform operator.
         */
        get: operations["Orphans_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/orphans/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Destroy an orphan, and all other orphans of the same resource
         * @description Needs the key of a platform operator.
         */
        delete: operations["Orphans_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/strays": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List what exists and is unknown to the database, as after a restore
         * @deprecated
         * @description Deprecated. Use `GET /admin/orphans` instead.
         *
         *     Needs the key of a platform operator.
         */
        get: operations["Strays_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/strays/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Destroy an orphan, and all other orphans of the same resource
         * @deprecated
         * @description Deprecated. Use `DELETE /admin/orphans/{id}` instead.
         *
         *     Needs the key of a platform operator.
         */
        delete: operations["Strays_condemn"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/floating-addresses": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List floating addresses
         * @description Needs the key of a platform operator.
         */
        get: operations["FloatingAddresses_list"];
        put?: never;
        /**
         * Add an address that moves to a live host
         * @description Every published port answers on it, whichever host runs the resource.
         *
         *     Needs the key of a platform operator.
         */
        post: operations["FloatingAddresses_add"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/floating-addresses/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a floating address, and the host that has it
         * @description Needs the key of a platform operator.
         */
        get: operations["FloatingAddresses_get"];
        put?: never;
        post?: never;
        /**
         * Take a floating address off the hosts
         * @description Needs the key of a platform operator.
         */
        delete: operations["FloatingAddresses_remove"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/images": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the stored images, newest first
         * @description Needs the permission `image:read`.
         */
        get: operations["Images_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/images/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a stored image
         * @description An image is found by its id, by `NAME:TAG` or by `NAME@DIGEST`.
         *
         *     Needs the permission `image:read`.
         */
        get: operations["Images_get"];
        put?: never;
        post?: never;
        /**
         * Delete a stored image, with all its tags
         * @description An image that is in use gives a 409. An image is found by its id, by `NAME:TAG` or by `NAME@DIGEST`.
         *
         *     Needs the permission `image:delete`.
         */
        delete: operations["Images_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/ledger": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the ledger of background work
         * @description Needs the key of a platform operator.
         */
        get: operations["Operations_ledger"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/dead-letters": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List work that has been given up
         * @description Needs the key of a platform operator.
         */
        get: operations["Operations_deadLetters"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/dead-letters/{id}/redrive": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Give a dead letter a fresh set of attempts
         * @description Needs the key of a platform operator.
         */
        post: operations["Operations_redrive"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/workers": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the workers that are in touch with the database
         * @description Needs the key of a platform operator.
         */
        get: operations["Operations_workers"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/leader": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show the leader and its term
         * @description Needs the key of a platform operator.
         */
        get: operations["Operations_leader"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/admin/leader/resign": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make the leader resign
         * @description Answers with the next leader, once there is one.
         *
         *     Needs the key of a platform operator.
         */
        post: operations["Operations_resign"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        LivenessDto: {
            /**
             * @description Always `ok`.
             * @example ok
             */
            status: string;
        };
        ReadinessDto: {
            /**
             * @description `UP` when this role can serve.
             * @example UP
             * @enum {string}
             */
            status: "UP" | "DEGRADED";
            /**
             * @description The state of each backend.
             * @example {
             *       "database_primary": "CONNECTED",
             *       "redis": "CONNECTED"
             *     }
             */
            checks: {
                [key: string]: string;
            };
            /**
             * Format: date-time
             * @description When the checks ran.
             * @example 2026-01-15T09:30:00.000Z
             */
            time: string;
        };
        MetaDto: {
            /**
             * @description `X-Request-ID`, as sent or as generated.
             * @example deploy-42
             */
            request_id: string;
            /**
             * Format: date-time
             * @description When the answer was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            timestamp: string;
            /**
             * @description On a list with more rows: send it as `cursor`.
             * @example YXQ6MjAw
             */
            next_cursor?: string;
            /**
             * @description Remarks on the request.
             * @example [
             *       "Unknown field \"colour\" was ignored."
             *     ]
             */
            warnings?: string[];
        };
        EndpointDto: {
            /**
             * @description The container's port.
             * @example 80
             */
            container_port: number;
            /**
             * @description The host name or address to connect to.
             * @example 127.0.0.1
             */
            host: string;
            /**
             * @description The port to connect to.
             * @example 24680
             */
            port: number;
        };
        LimitsDto: {
            /**
             * @description Cores; never more than the host's.
             * @example 1
             */
            cpus: number;
            /**
             * @description Memory. There is no swap.
             * @example 1073741824
             */
            memory_bytes: number;
            /**
             * @description The bandwidth in each direction. Left out unless it was seen to be in force.
             * @example 1000
             */
            network_mbps?: number;
            /**
             * @description The quota of its own files, where the host's filesystem has quotas.
             * @example 10737418240
             */
            disk_quota_bytes?: number;
        };
        InstanceSecretDto: {
            /**
             * @description The name of the variable.
             * @example API_TOKEN
             */
            env: string;
            /**
             * Format: uuid
             * @description The secret that is its value.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            secret_id: string;
            /**
             * @description The version that the launch asked for. Without one, each start takes the latest.
             * @example 1
             */
            version?: number;
            /**
             * @description The version that its container has.
             * @example 1
             */
            version_in_use?: number;
        };
        SecretFileDto: {
            /**
             * @description Every user of the container can read it.
             * @example /run/secrets/token
             */
            path: string;
            /**
             * @description The secret that is its text.
             * @example api-token
             */
            secret_id: string;
        };
        ReadinessCheckDto: {
            /**
             * @description A GET that answers 2xx or 3xx, a connection, or a command that exits with 0.
             * @default http
             * @example http
             * @enum {string}
             */
            type?: "http" | "tcp" | "command";
            /**
             * @description The container's port.
             * @default 80
             * @example 80
             */
            port?: number;
            /**
             * @description What a `command` check runs in the container. No shell reads it.
             * @example []
             */
            cmd?: string[];
            /**
             * @description The path that an `http` check requests.
             * @default /
             * @example /
             */
            path?: string;
            /**
             * @description The time between checks.
             * @default 10
             * @example 10
             */
            interval_seconds?: number;
        };
        ObservedDto: {
            /**
             * @description `degraded` runs, but not as it should. `failed` does not serve. `unknown` has not been observed lately.
             * @example healthy
             * @enum {string}
             */
            health: "healthy" | "progressing" | "degraded" | "failed" | "stopped" | "unknown";
            /**
             * @description Why it has this health. Usually empty while it is healthy.
             * @example
             */
            reason: string;
            /**
             * Format: date-time
             * @description When this was last known to be true.
             * @example 2026-01-15T09:30:00.000Z
             */
            at: string;
            /**
             * @description A worker has acted on every request, and nothing is under way. Wait on this.
             * @example true
             */
            settled: boolean;
            /**
             * @description Why the last change could not be carried out, even if it still serves.
             * @example No such image.
             */
            error?: string;
        };
        InstanceDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant, and its DNS name in the VPC.
             * @example web
             */
            name: string;
            /**
             * @description What it runs.
             * @example cloudyard/toolbox
             */
            image: string;
            /**
             * @description As last observed.
             * @example RUNNING
             * @enum {string}
             */
            status: "STARTING" | "RUNNING" | "STOPPED" | "PAUSED" | "ERROR" | "DELETED";
            /**
             * @description What holds it up, or why it exited or failed; otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description Running, and passing its readiness check if it has one.
             * @example true
             */
            ready: boolean;
            /**
             * @description Restarts by its policy since it was last started.
             * @example 0
             */
            restart_count: number;
            /**
             * @description Counts changes by users; for `If-Match`.
             * @example 1
             */
            version: number;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /**
             * Format: uuid
             * @description The host that it is on. Left out while no host has the capacity for it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            host_id?: string;
            /**
             * @description As launched.
             * @example {
             *       "zone": "rack-1"
             *     }
             */
            placement?: {
                [key: string]: unknown;
            };
            /**
             * @description Its container's id.
             * @example 4c01db0b339c
             */
            container_id?: string;
            /**
             * @description Its address in the VPC, which it keeps for life.
             * @example 10.208.0.3
             */
            private_ip: string;
            /** @description Its published ports, while it runs. */
            endpoints: components["schemas"]["EndpointDto"][];
            /** @description The limits that its container has. */
            limits?: components["schemas"]["LimitsDto"];
            /**
             * @description Its type.
             * @example basic-2
             * @enum {string}
             */
            instance_type: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * Format: uuid
             * @description Its VPC.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id: string;
            /**
             * Format: uuid
             * @description As launched.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            subnet_id?: string;
            /**
             * @description The security groups that it is in.
             * @example [
             *       "3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10"
             *     ]
             */
            security_group_ids?: string[];
            /**
             * @description As launched.
             * @example 0:80
             */
            ports?: string;
            /**
             * @description As launched. The values may be hidden from a viewer.
             * @example [
             *       "GREETING=hello"
             *     ]
             */
            env?: string[];
            /** @description Its secrets, without their values. */
            secrets?: components["schemas"]["InstanceSecretDto"][];
            /** @description As launched. */
            files?: components["schemas"]["SecretFileDto"][];
            /**
             * @description As launched.
             * @example [
             *       "/bin/sh",
             *       "-c"
             *     ]
             */
            entrypoint?: string[];
            /**
             * @description As launched.
             * @example /app
             */
            working_dir?: string;
            /**
             * @description As launched.
             * @example nobody
             */
            user?: string;
            /**
             * @description As launched.
             * @example [
             *       "sleep",
             *       "600"
             *     ]
             */
            cmd?: string[];
            /**
             * @description As launched.
             * @example 0.5
             */
            cpu_limit?: number;
            /**
             * @description As launched.
             * @example 268435456
             */
            memory_limit?: number;
            /**
             * @description As launched.
             * @example true
             */
            init: boolean;
            /**
             * @description As launched.
             * @example always
             * @enum {string}
             */
            restart_policy: "always" | "on_failure" | "never";
            /** @description As launched. */
            readiness_check?: components["schemas"]["ReadinessCheckDto"];
            /**
             * @description Your own notes.
             * @example {
             *       "owner": "payments"
             *     }
             */
            metadata?: {
                [key: string]: string;
            };
            /**
             * @description Its tags.
             * @example {
             *       "env": "staging"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        RegistryAuthDto: {
            /**
             * @description The account.
             * @example deploy
             */
            username: string;
            /**
             * @description Its password or token. Stored encrypted, and never shown.
             * @example secret
             */
            password: string;
        };
        PlacementDto: {
            /**
             * @description This host, as the `host_id` of an instance or a volume names it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            host_id?: string;
            /**
             * @description A host in this zone.
             * @example rack-1
             */
            zone?: string;
            /**
             * @description A host with all of these labels.
             * @example {
             *       "disk": "ssd"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
        };
        SecretReferenceDto: {
            /**
             * @description The name of the variable.
             * @example API_TOKEN
             */
            env: string;
            /**
             * @description The secret that is its value.
             * @example api-token
             */
            secret_id: string;
            /**
             * @description By default the latest at each start. 0 is unset.
             * @example 1
             */
            version?: number;
        };
        MountDto: {
            /**
             * @description A volume that no instance has.
             * @example data
             */
            volume_id: string;
            /**
             * @description Where the instance mounts the volume.
             * @example /data
             */
            mount_path: string;
        };
        LaunchDto: {
            /**
             * @description Unique in the tenant, and its DNS name in the VPC.
             * @example web
             */
            name: string;
            /**
             * @description The image to run. It is pulled unless the host has it.
             * @example cloudyard/toolbox
             */
            image: string;
            /** @description For an image in a private registry. */
            registry_auth?: components["schemas"]["RegistryAuthDto"];
            /**
             * @description Sets the CPU and memory limits.
             * @default basic-2
             * @example basic-2
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description Cores, in place of the type's. 0 is unset.
             * @example 0.5
             */
            cpu_limit?: number;
            /**
             * @description Bytes, in place of the type's. 0 is unset.
             * @example 268435456
             */
            memory_limit?: number;
            /**
             * @description TCP ports to publish, as `host:container` with commas. Host port 0 picks one.
             * @example 0:80
             */
            ports?: string;
            /**
             * @description By default the VPC named `default`, which is made if need be.
             * @example
             */
            vpc_id?: string;
            /**
             * @description Takes its address from this subnet.
             * @example
             */
            subnet_id?: string;
            /** @description Restricts the hosts that it may be placed on. By default any host may be chosen. */
            placement?: components["schemas"]["PlacementDto"];
            /**
             * @description Environment variables.
             * @example [
             *       "GREETING=hello"
             *     ]
             */
            env?: string[];
            /**
             * @description Variables whose values are secrets. Needs `secret:read`.
             * @default []
             */
            secrets?: components["schemas"]["SecretReferenceDto"][];
            /** @description Files whose text is a secret. Needs `secret:read`. */
            files?: components["schemas"]["SecretFileDto"][];
            /**
             * @description Replaces the image's entrypoint, and drops its command. An empty list means none.
             * @example []
             */
            entrypoint?: string[];
            /**
             * @description Replaces the image's working directory.
             * @example
             */
            working_dir?: string;
            /**
             * @description Replaces the image's user.
             * @example
             */
            user?: string;
            /**
             * @description Replaces the image's command. No shell reads it.
             * @example [
             *       "sleep",
             *       "600"
             *     ]
             */
            cmd?: string[];
            /**
             * @description Runs an init as process 1. Turn this off for an image that has its own, such as s6.
             * @default true
             * @example true
             */
            init?: boolean;
            /**
             * @description Whether the instance is restarted when its command exits.
             * @default always
             * @example always
             * @enum {string}
             */
            restart_policy?: "always" | "on_failure" | "never";
            /** @description The check that decides whether the instance is `ready`. */
            readiness_check?: components["schemas"]["ReadinessCheckDto"];
            /**
             * @description Your own notes.
             * @default {}
             * @example {
             *       "owner": "payments"
             *     }
             */
            metadata?: {
                [key: string]: string;
            };
            /**
             * @description Tags, which lists can be filtered by.
             * @default {}
             * @example {
             *       "env": "staging"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /**
             * @description Volumes to mount. They outlive the instance.
             * @default []
             */
            volumes?: components["schemas"]["MountDto"][];
            /**
             * @description Groups of its VPC, whose rules are in force before it starts.
             * @default []
             * @example []
             */
            security_group_ids?: string[];
        };
        ErrorDto: {
            /**
             * @description The kind of error.
             * @example INVALID_INPUT
             * @enum {string}
             */
            type: "INVALID_INPUT" | "LB_CROSS_VPC" | "UNAUTHORIZED" | "FORBIDDEN" | "NOT_FOUND" | "LB_NOT_FOUND" | "BUCKET_NOT_FOUND" | "OBJECT_NOT_FOUND" | "CONFLICT" | "INSTANCE_NOT_RUNNING" | "PORT_CONFLICT" | "TOO_MANY_PORTS" | "LB_TARGET_EXISTS" | "VERSION_MISMATCH" | "PAYLOAD_TOO_LARGE" | "OBJECT_TOO_LARGE" | "RANGE_NOT_SATISFIABLE" | "QUOTA_EXCEEDED" | "RESOURCE_LIMIT_EXCEEDED" | "RATE_LIMITED" | "INTERNAL" | "UNAVAILABLE";
            /**
             * @description The same as `type`.
             * @example INVALID_INPUT
             * @enum {string}
             */
            code: "INVALID_INPUT" | "LB_CROSS_VPC" | "UNAUTHORIZED" | "FORBIDDEN" | "NOT_FOUND" | "LB_NOT_FOUND" | "BUCKET_NOT_FOUND" | "OBJECT_NOT_FOUND" | "CONFLICT" | "INSTANCE_NOT_RUNNING" | "PORT_CONFLICT" | "TOO_MANY_PORTS" | "LB_TARGET_EXISTS" | "VERSION_MISMATCH" | "PAYLOAD_TOO_LARGE" | "OBJECT_TOO_LARGE" | "RANGE_NOT_SATISFIABLE" | "QUOTA_EXCEEDED" | "RESOURCE_LIMIT_EXCEEDED" | "RATE_LIMITED" | "INTERNAL" | "UNAVAILABLE";
            /**
             * @description What was wrong, and what to do.
             * @example name is required
             */
            message: string;
            /**
             * @description Facts for programs. `fields` maps each wrong field to its fault.
             * @example {
             *       "fields": {
             *         "name": "is required"
             *       }
             *     }
             */
            details?: {
                [key: string]: unknown;
            };
        };
        FailureDto: {
            /** @description What went wrong. */
            error: components["schemas"]["ErrorDto"];
            /** @description About this exchange. */
            meta: components["schemas"]["MetaDto"];
        };
        MessageDto: {
            /**
             * @description What happened, in words.
             * @example Done.
             */
            message: string;
        };
        ProgressDto: {
            /**
             * @description What happened, in words.
             * @example Done.
             */
            message: string;
            /**
             * @description Whether a worker has carried the change out.
             * @example true
             */
            settled: boolean;
            /**
             * @description As last observed.
             * @example RUNNING
             * @enum {string}
             */
            status: "STARTING" | "RUNNING" | "STOPPED" | "PAUSED" | "ERROR" | "DELETED";
            /**
             * @description Its type.
             * @example basic-2
             * @enum {string}
             */
            instance_type: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
        };
        ResizeDto: {
            /**
             * @description Also clears `cpu_limit` and `memory_limit`.
             * @example basic-1
             * @enum {string}
             */
            instance_type: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
        };
        InstanceTypeDto: {
            /**
             * @description What `instance_type` takes.
             * @example basic-2
             */
            id: string;
            /**
             * @description A name to display.
             * @example Basic 2
             */
            name: string;
            /**
             * @description The CPU limit, which is enforced up to the host's cores.
             * @example 1
             */
            vcpus: number;
            /**
             * @description The memory limit, which is enforced.
             * @example 1024
             */
            memory_mb: number;
            /**
             * @description The most that an instance's own files may take.
             * @example 10
             */
            disk_gb: number;
            /**
             * @description The bandwidth limit in each direction, or 0 if there is none.
             * @example 1000
             */
            network_mbps: number;
            /**
             * @description Nominal: nothing is billed.
             * @example 0.01
             */
            price_per_hour: number;
            /**
             * @description The first part of the id.
             * @example basic
             */
            category: string;
        };
        StatsDto: {
            /**
             * @description CPU use over the last second or so. 100 is one core.
             * @example 12.5
             */
            cpu_percentage: number;
            /**
             * @description Memory in use, without the file cache that can be dropped.
             * @example 5242880
             */
            memory_usage_bytes: number;
            /**
             * @description The instance's memory limit.
             * @example 1073741824
             */
            memory_limit_bytes: number;
            /**
             * @description Memory in use, as a percentage of the limit.
             * @example 0.49
             */
            memory_percentage: number;
            /**
             * @description Received since the instance started.
             * @example 1296
             */
            network_rx_bytes?: number;
            /**
             * @description Sent since the instance started.
             * @example 648
             */
            network_tx_bytes?: number;
            /**
             * @description Read since the instance started, if the host counts that.
             * @example 4096
             */
            disk_read_bytes?: number;
            /**
             * @description Written since the instance started, if the host counts that.
             * @example 4096
             */
            disk_write_bytes?: number;
        };
        ExecResultDto: {
            /**
             * @description The command's exit code. Left out if the time ran out.
             * @example 0
             */
            exit_code?: number;
            /**
             * @description The command's standard output, read as UTF-8.
             * @example Linux web
             */
            stdout: string;
            /**
             * @description The command's standard error.
             * @example
             */
            stderr: string;
            /**
             * @description The command printed more than the 1 MiB that is returned.
             * @example false
             */
            truncated: boolean;
            /**
             * @description The time ran out. The command is not killed, and may still run.
             * @example false
             */
            timed_out: boolean;
        };
        ExecDto: {
            /**
             * @description The program and its arguments. No shell reads them.
             * @example [
             *       "uname",
             *       "-a"
             *     ]
             */
            cmd: string[];
            /**
             * @description How long to wait for the command to end.
             * @default 30
             * @example 30
             */
            timeout_seconds?: number;
        };
        AnnotateDto: {
            /**
             * @description Merged in. An empty value removes its key.
             * @default {}
             * @example {
             *       "owner": "payments"
             *     }
             */
            metadata?: {
                [key: string]: string;
            };
            /**
             * @description Merged in. An empty value removes its key.
             * @default {}
             * @example {
             *       "env": "staging"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
        };
        TagDto: {
            /**
             * @description Merged into the labels.
             * @example {
             *       "env": "staging"
             *     }
             */
            tags: {
                [key: string]: string;
            };
        };
        AttachedDto: {
            /**
             * @description What happened, in words.
             * @example Done.
             */
            message: string;
            /**
             * @description Whether a worker has carried the change out.
             * @example true
             */
            settled: boolean;
            /**
             * @description As last observed.
             * @example RUNNING
             * @enum {string}
             */
            status: "STARTING" | "RUNNING" | "STOPPED" | "PAUSED" | "ERROR" | "DELETED";
            /**
             * @description Its type.
             * @example basic-2
             * @enum {string}
             */
            instance_type: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description The instance was running, so this restarts it. It keeps its files.
             * @example true
             */
            restart_required: boolean;
            /**
             * @description The mount path: an instance gets a filesystem, and no device.
             * @example /data
             */
            device_path: string;
        };
        AttachVolumeDto: {
            /**
             * @description The instance.
             * @example web
             */
            instance_id: string;
            /**
             * @description Where the instance mounts the volume.
             * @example /data
             */
            mount_path: string;
        };
        RemountDto: {
            /**
             * @description What happened, in words.
             * @example Done.
             */
            message: string;
            /**
             * @description Whether a worker has carried the change out.
             * @example true
             */
            settled: boolean;
            /**
             * @description As last observed.
             * @example RUNNING
             * @enum {string}
             */
            status: "STARTING" | "RUNNING" | "STOPPED" | "PAUSED" | "ERROR" | "DELETED";
            /**
             * @description Its type.
             * @example basic-2
             * @enum {string}
             */
            instance_type: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description The instance was running, so this restarts it. It keeps its files.
             * @example true
             */
            restart_required: boolean;
        };
        MembershipDto: {
            /**
             * @description The instance.
             * @example web
             */
            instance_id: string;
            /**
             * @description A security group of the instance's VPC.
             * @example web
             */
            group_id: string;
        };
        StackDifferenceDto: {
            /**
             * @description The field.
             * @example desired_count
             */
            field: string;
            /**
             * @description Its value before, as JSON.
             * @example 2
             */
            from?: string;
            /**
             * @description Its value after, as JSON.
             * @example 3
             */
            to?: string;
        };
        StackStepDto: {
            /**
             * @description The resource's kind.
             * @example Queue
             * @enum {string}
             */
            kind: "Vpc" | "Volume" | "Database" | "Cache" | "Queue" | "Topic" | "Bucket" | "Secret" | "Build" | "LoadBalancer" | "Domain" | "Instance" | "ScalingGroup" | "CronJob" | "Pipeline" | "HorizontalPodAutoscaler";
            /**
             * @description The resource's name.
             * @example jobs
             */
            name: string;
            /**
             * @description `keep` is for a resource that has left the file, and stays.
             * @example create
             * @enum {string}
             */
            action: "create" | "update" | "none" | "delete" | "keep";
            /** @description Only for a caller who may read that kind. */
            differences: components["schemas"]["StackDifferenceDto"][];
            /**
             * @description `DONE` means that the change was seen to be carried out.
             * @example DONE
             * @enum {string}
             */
            status: "PENDING" | "ACCEPTED" | "DONE" | "FAILED";
            /**
             * @description What it waits for, or why it failed.
             * @example
             */
            status_reason: string;
            /**
             * @description Its place in the request, or that of the refused field.
             * @example resources[0]
             */
            place?: string;
            /**
             * @description The HTTP status of a change that the resource's own route would refuse.
             * @example 409
             */
            refusal_status?: number;
            /**
             * Format: uuid
             * @description Once the resource exists.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            resource_id?: string;
            /**
             * @description Where the resource is reached.
             * @example https://shop.example.com
             */
            endpoint?: string;
            /**
             * @description What the resource's own route would warn of.
             * @example [
             *       "…"
             *     ]
             */
            warnings: string[];
            /**
             * @description It deletes what this run had created before it failed.
             * @example false
             */
            is_rollback: boolean;
        };
        StackPlanDto: {
            /** @description What a run would do, in order. */
            steps: components["schemas"]["StackStepDto"][];
        };
        ApplyStackDto: {
            /**
             * @description The documents of a stack file.
             * @example [
             *       {
             *         "kind": "Queue",
             *         "name": "jobs"
             *       }
             *     ]
             */
            resources: {
                [key: string]: unknown;
            }[];
            /**
             * @description The application's name.
             * @example shop
             */
            name?: string;
            /**
             * @description Gives the resources names and a VPC of their own.
             * @example
             */
            environment?: string;
            /**
             * @description Gives the resources names and a VPC of their own, also without an environment.
             * @example false
             */
            isolated?: boolean;
            /**
             * @description For `${NAME}` in the resources of a named stack, and for `value_from.env`.
             * @example {
             *       "TAG": "1.4"
             *     }
             */
            variables?: {
                [key: string]: string;
            };
            /**
             * @description The value of `${DOMAIN}`, which the stack keeps. At first, its name under the apps domain.
             * @example
             */
            domain?: string;
            /**
             * @description The digest of an uploaded context for each `build.context`, or `context:dockerfile`.
             * @example {}
             */
            contexts?: {
                [key: string]: string;
            };
            /**
             * @description The commit that it is from, for the history.
             * @example
             */
            commit?: string;
            /**
             * @description `delete` deletes the resources, and is for those of no named stack.
             * @default apply
             * @example apply
             * @enum {string}
             */
            action?: "apply" | "delete";
            /**
             * @description Deletes what has left the file, unless it holds data.
             * @default false
             * @example false
             */
            prune?: boolean;
            /**
             * @description The names of resources with data that have left the file, and are to be deleted.
             * @default []
             * @example []
             */
            delete_data?: string[];
            /**
             * @description Whether the run waits for each resource to become healthy.
             * @default true
             * @example true
             */
            wait_until_healthy?: boolean;
            /**
             * @description Deletes the stack this long after this request. That needs `stack:delete`. 0 keeps it.
             * @example 3600
             */
            ttl_seconds?: number;
        };
        StackRunDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description Absent if the resources belong to no stack.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            stack_id?: string;
            /**
             * @description That stack's name.
             * @example shop-staging
             */
            stack_name?: string;
            /**
             * @description What it was asked to do.
             * @example apply
             * @enum {string}
             */
            action: "apply" | "delete";
            /**
             * @description The commit that it is from.
             * @example da15608
             */
            commit?: string;
            /**
             * @description A later run of the same stack cancels it.
             * @example SUCCEEDED
             * @enum {string}
             */
            status: "RUNNING" | "SUCCEEDED" | "FAILED" | "CANCELED";
            /**
             * @description What it waits for, or why it did not succeed.
             * @example
             */
            status_reason: string;
            /** @description One for each resource. */
            steps: components["schemas"]["StackStepDto"][];
            /**
             * Format: date-time
             * @description When it ended.
             * @example 2026-01-15T09:30:00.000Z
             */
            finished_at?: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        StackResourceDto: {
            /**
             * @description Its kind.
             * @example Database
             * @enum {string}
             */
            kind: "Vpc" | "Volume" | "Database" | "Cache" | "Queue" | "Topic" | "Bucket" | "Secret" | "LoadBalancer" | "Domain" | "Instance" | "ScalingGroup" | "CronJob" | "Pipeline" | "HorizontalPodAutoscaler";
            /**
             * @description Its name in the tenant.
             * @example shop-staging-db
             */
            name: string;
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
        };
        StackDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description The application's name, followed by the environment's.
             * @example shop-staging
             */
            name: string;
            /**
             * @description Its environment.
             * @example staging
             */
            environment?: string;
            /**
             * @description How its last run stands. Each resource shows its own health.
             * @example APPLIED
             * @enum {string}
             */
            status: "APPLYING" | "APPLIED" | "FAILED" | "DELETING";
            /**
             * @description Why its last run did not succeed.
             * @example
             */
            status_reason: string;
            /**
             * @description The address of its first domain.
             * @example https://shop.example.com
             */
            url?: string;
            /** @description What it has made or taken over, and not deleted. */
            resources: components["schemas"]["StackResourceDto"][];
            /**
             * Format: uuid
             * @description Its last run.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            last_run_id?: string;
            /**
             * Format: date-time
             * @description When it is deleted.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at?: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        LogEntryDto: {
            /**
             * @description Identifies the line.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10:41
             */
            id: string;
            /**
             * Format: uuid
             * @description The resource that wrote it, which may be gone.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            resource_id: string;
            /**
             * @description That resource's type.
             * @example instance
             * @enum {string}
             */
            resource_type: "group" | "instance" | "database" | "cache" | "function" | "job" | "build";
            /**
             * @description That resource's name.
             * @example web-k3x9p
             */
            resource_name: string;
            /**
             * Format: uuid
             * @description Its group, if it is or was a member of one.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            group_id?: string;
            /**
             * @description That group's name.
             * @example web
             */
            group_name?: string;
            /**
             * @description `cloudyard` marks a line that says what is missing.
             * @example stdout
             * @enum {string}
             */
            stream: "stdout" | "stderr" | "cloudyard";
            /**
             * @description The line. It can hold any character but a newline.
             * @example GET / 200
             */
            message: string;
            /**
             * @description When it was written, to the nanosecond.
             * @example 2026-01-15T09:30:00.123456789Z
             */
            timestamp: string;
        };
        LogPageDto: {
            /** @description The lines, in the order asked for. */
            entries: components["schemas"]["LogEntryDto"][];
            /**
             * @description How many lines match, from this page on, up to 10000.
             * @example 1
             */
            total: number;
            /**
             * @description More lines may match than `total`.
             * @example false
             */
            is_total_capped: boolean;
            /**
             * @description If more lines may follow: send it as `cursor`.
             * @example WyIyMDI2Il0
             */
            next_cursor?: string;
            /**
             * @description In one resource's log: where its stream goes on from what this search covers.
             * @example 42
             */
            position?: number;
        };
        LogSettingsDto: {
            /**
             * @description For how many days lines are kept.
             * @example 14
             */
            retention_days: number;
            /**
             * @description Beyond this compressed size, the oldest lines are deleted sooner.
             * @example 1024
             */
            max_mb: number;
            /**
             * @description The compressed size of what is kept now.
             * @example 52428
             */
            stored_bytes: number;
            /**
             * Format: date-time
             * @description The time of the oldest line that is kept.
             * @example 2026-01-15T09:30:00.000Z
             */
            oldest_at?: string;
        };
        SetLogRetentionDto: {
            /**
             * @description For how many days to keep lines.
             * @example 30
             */
            retention_days: number;
        };
        SetLogCapDto: {
            /**
             * @description The most that the tenant's logs may take, compressed.
             * @example 4096
             */
            max_mb: number;
        };
        LogDrainDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Its name.
             * @example loki
             */
            name: string;
            /**
             * @description Its URL, without a password or a query.
             * @example https://logs.example.com/otlp/v1/logs
             */
            url: string;
            /**
             * @description The names of its headers.
             * @example [
             *       "X-Scope-OrgID"
             *     ]
             */
            header_names: string[];
            /**
             * @description The types of log that it sends.
             * @example [
             *       "group"
             *     ]
             */
            resource_types: string[];
            /**
             * @description How many lines the endpoint has accepted.
             * @example 1200
             */
            sent_lines: number;
            /**
             * @description How many it has refused for good, or have expired unsent.
             * @example 0
             */
            dropped_lines: number;
            /**
             * Format: date-time
             * @description When the endpoint last accepted a request.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_sent_at?: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        CreateLogDrainDto: {
            /**
             * @description Its name.
             * @example loki
             */
            name: string;
            /**
             * @description The whole URL to which OTLP/HTTP is posted, as JSON. It can hold a user and a password.
             * @example https://logs.example.com/otlp/v1/logs
             */
            url: string;
            /**
             * @description Headers for each request, such as `Authorization`. Their values are never shown.
             * @example {
             *       "X-Scope-OrgID": "shop"
             *     }
             */
            headers?: {
                [key: string]: string;
            };
            /**
             * @description The types of log to send. By default, all that you may read.
             * @example [
             *       "group",
             *       "job"
             *     ]
             */
            resource_types?: string[];
        };
        UpdateLogDrainDto: {
            /**
             * @description The whole URL to which OTLP/HTTP is posted, as JSON. It can hold a user and a password. Another host gets none of the old headers.
             * @example https://logs.example.com/otlp/v1/logs
             */
            url?: string;
            /**
             * @description Headers for each request, such as `Authorization`. Their values are never shown. They replace the old ones.
             * @example {
             *       "X-Scope-OrgID": "shop"
             *     }
             */
            headers?: {
                [key: string]: string;
            };
        };
        VolumeDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example data
             */
            name: string;
            /**
             * @description The size of its disk, or until there is one, the size asked for.
             * @example 10
             */
            size_gb: number;
            /**
             * @description As last observed.
             * @example AVAILABLE
             * @enum {string}
             */
            status: "CREATING" | "AVAILABLE" | "IN-USE" | "DELETING" | "ERROR";
            /**
             * @description What is under way, or why it failed; otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description Whether writes stop at its size. False until it is made, and on a host without loop devices.
             * @example true
             */
            size_enforced: boolean;
            /**
             * @description The space in use, with the filesystem's overhead. Counted every 15 s.
             * @example 41943040
             */
            used_bytes?: number;
            /**
             * Format: uuid
             * @description The instance that it is attached to.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            instance_id?: string;
            /**
             * Format: uuid
             * @description The database or cache whose disk it is.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            database_id?: string;
            /**
             * @description Where that instance mounts it.
             * @example /data
             */
            mount_path?: string;
            /**
             * @description Where its files are on the host.
             * @example /var/lib/docker/cloudyard-disks/…
             */
            backend_path?: string;
            /**
             * @description True once its disk has been made encrypted.
             * @example false
             */
            encrypted: boolean;
            /**
             * @description As created.
             * @example master
             */
            kms_key_id?: string;
            /**
             * @description When snapshots are taken.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days each scheduled snapshot is kept.
             * @example 7
             */
            backup_retention_days: number;
            /**
             * Format: date-time
             * @description When the next scheduled snapshot is due.
             * @example 2026-01-15T09:30:00.000Z
             */
            next_backup_at?: string;
            /**
             * Format: date-time
             * @description When its last scheduled snapshot was completed.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_backup_at?: string;
            /**
             * Format: date-time
             * @description When a scheduled snapshot last failed.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_backup_failure_at?: string;
            /**
             * @description Why its scheduled snapshots are failing. They are retried until they work.
             * @example
             */
            backup_error?: string;
            /**
             * Format: uuid
             * @description The host that it is on.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            host_id: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        CreateVolumeDto: {
            /**
             * @description In units of 2³⁰ bytes. It can grow, and never shrink.
             * @example 10
             */
            size_gb: number;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` turns them off.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days each scheduled snapshot is kept. The default is 7.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description Unique in the tenant.
             * @example data
             */
            name: string;
            /**
             * @description Encrypts its files and its snapshots, under this key: `master`, or a Transit key as `NAME` or `vault:transit/NAME`.
             * @example
             */
            kms_key_id?: string;
            /** @description Restricts the hosts that it may be placed on. By default any host may be chosen. */
            placement?: components["schemas"]["PlacementDto"];
        };
        UpdateVolumeDto: {
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` turns them off.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days each scheduled snapshot is kept. The default is 7.
             * @example 7
             */
            backup_retention_days?: number;
        };
        ResizeVolumeDto: {
            /**
             * @description In units of 2³⁰ bytes. It can grow, and never shrink.
             * @example 10
             */
            size_gb: number;
        };
        VerificationDto: {
            /**
             * @description The result of the last trial restore.
             * @example PASSED
             * @enum {string}
             */
            status: "PENDING" | "PASSED" | "FAILED";
            /**
             * @description What the trial restore found.
             * @example The server started, and every table was read.
             */
            finding: string;
            /**
             * Format: date-time
             * @description When it was asked for, or when it ended.
             * @example 2026-01-15T09:30:00.000Z
             */
            at: string;
        };
        SnapshotDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description The volume that it was taken of. A shared database has none.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            volume_id?: string;
            /**
             * @description That volume's name.
             * @example data
             */
            volume_name?: string;
            /**
             * Format: uuid
             * @description The database or cache that it was taken of.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            database_id?: string;
            /**
             * @description The name of that database or cache.
             * @example orders
             */
            database_name?: string;
            /**
             * @description The engine of that database or cache.
             * @example postgres
             */
            engine?: string;
            /**
             * @description That engine's version.
             * @example 15
             */
            version?: string;
            /**
             * @description That volume's size.
             * @example 10
             */
            size_gb: number;
            /**
             * @description As last observed.
             * @example AVAILABLE
             * @enum {string}
             */
            status: "CREATING" | "AVAILABLE" | "DELETING" | "ERROR";
            /**
             * @description What holds it up, or why it failed; otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description Your own note.
             * @example Before the upgrade
             */
            description?: string;
            /**
             * @description True once it has been stored encrypted.
             * @example false
             */
            encrypted: boolean;
            /**
             * @description The key of its source.
             * @example master
             */
            kms_key_id?: string;
            /**
             * @description Its size in the blob store.
             * @example 52428800
             */
            stored_bytes?: number;
            /**
             * @description SHA-256 of what is stored, in hex.
             * @example 9f86d081884c7d65…
             */
            checksum?: string;
            /**
             * Format: date-time
             * @description When it became AVAILABLE.
             * @example 2026-01-15T09:30:00.000Z
             */
            completed_at?: string;
            /**
             * Format: date-time
             * @description When a scheduled snapshot is deleted.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at?: string;
            /** @description The last verification, on request or on schedule. */
            verification?: components["schemas"]["VerificationDto"];
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        CreateSnapshotDto: {
            /**
             * @description The volume to copy.
             * @example data
             */
            volume_id: string;
            /**
             * @description Your own note.
             * @example Before the upgrade
             */
            description?: string;
        };
        RestoreSnapshotDto: {
            /**
             * @description The name of the new volume.
             * @example data
             */
            new_volume_name: string;
            /**
             * @description At least the snapshot's, which is the default.
             * @example 10
             */
            size_gb?: number;
            /**
             * @description Encrypts the volume, by default under the snapshot's key if it has one: `master`, or a Transit key as `NAME` or `vault:transit/NAME`.
             * @example
             */
            kms_key_id?: string;
            /** @description Restricts the hosts that it may be placed on. By default any host may be chosen. */
            placement?: components["schemas"]["PlacementDto"];
        };
        RiskStopDto: {
            /**
             * @description The kind of resource.
             * @example database
             */
            type: string;
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description Its name.
             * @example orders
             */
            name: string;
            /**
             * Format: uuid
             * @description Its tenant. Absent for the installation's own.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id?: string;
            /**
             * @description `degraded` serves on, with less. `interrupted` stops, and comes back by itself. `down` stays down until the host returns, or someone acts.
             * @example interrupted
             * @enum {string}
             */
            effect: "degraded" | "interrupted" | "down";
            /**
             * @description Why.
             * @example It has to fail over to a replica.
             */
            reason: string;
        };
        RiskLossDto: {
            /**
             * @description The kind of resource.
             * @example database
             */
            type: string;
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description Its name.
             * @example orders
             */
            name: string;
            /**
             * Format: uuid
             * @description Its tenant. Absent for the installation's own.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id?: string;
            /**
             * Format: uuid
             * @description The host that the data is on, if any.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            host_id?: string;
            /**
             * @description `failed`: its only backups have failed their verification. `same_host`: they are on its own host.
             * @example unverified
             * @enum {string}
             */
            backup: "none" | "failed" | "same_host" | "unverified" | "verified";
            /**
             * Format: date-time
             * @description When its newest verified backup was taken, or else its newest.
             * @example 2026-01-15T09:30:00.000Z
             */
            backup_taken_at?: string;
            /**
             * @description `last_writes` are those that no replica on another host has yet.
             * @example since_backup
             * @enum {string}
             */
            lost: "everything" | "since_backup" | "last_writes";
        };
        HostRisksDto: {
            /**
             * Format: uuid
             * @description The host.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            host_id: string;
            /**
             * @description Its name. Only for operators.
             * @example rack-1-a
             */
            host_name?: string;
            /**
             * @description What holds for all that is on it.
             * @example [
             *       "Nothing would be replaced. There is no other host."
             *     ]
             */
            notes: string[];
            /** @description What would stop if it died now, the worst first. */
            stops: components["schemas"]["RiskStopDto"][];
            /** @description What would be lost if it never came back, the worst first. */
            losses: components["schemas"]["RiskLossDto"][];
        };
        RiskDataDto: {
            /**
             * @description The kind of resource.
             * @example database
             */
            type: string;
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description Its name.
             * @example orders
             */
            name: string;
            /**
             * Format: uuid
             * @description Its tenant. Absent for the installation's own.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id?: string;
            /**
             * Format: uuid
             * @description The host that the data is on, if any.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            host_id?: string;
            /**
             * @description `failed`: its only backups have failed their verification. `same_host`: they are on its own host.
             * @example unverified
             * @enum {string}
             */
            backup: "none" | "failed" | "same_host" | "unverified" | "verified";
            /**
             * Format: date-time
             * @description When its newest verified backup was taken, or else its newest.
             * @example 2026-01-15T09:30:00.000Z
             */
            backup_taken_at?: string;
        };
        RisksDto: {
            /** @description For a tenant, only the hosts whose loss would affect it. */
            hosts: components["schemas"]["HostRisksDto"][];
            /** @description The data that has no verified backup, or has it only on its own host. */
            unprotected: components["schemas"]["RiskDataDto"][];
            /**
             * @description A list had more than 1000 entries, and shows the worst.
             * @example false
             */
            is_truncated: boolean;
        };
        DatabaseDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example orders
             */
            name: string;
            /**
             * @description `postgres`, `mysql` or `redis`.
             * @example postgres
             */
            engine: string;
            /**
             * @description The version, as `GET /database-engines` lists it.
             * @example 15
             */
            version: string;
            /**
             * @description The version that the server itself reports.
             * @example PostgreSQL 15.14
             */
            server_version?: string;
            /**
             * @description `dedicated` is a server of its own. `shared` is a part of a shared server. `hosted` is a project at Neon.
             * @example dedicated
             * @enum {string}
             */
            tier: "dedicated" | "shared" | "hosted";
            /**
             * @description RUNNING means that a login and a query succeeded.
             * @example RUNNING
             * @enum {string}
             */
            status: "CREATING" | "STARTING" | "RUNNING" | "STOPPED" | "DELETING" | "FAILED";
            /**
             * @description What is under way or wrong. Otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description Its published port, or 0 until it has one.
             * @example 20432
             */
            port: number;
            /**
             * @description The user that clients log in as. It is never a superuser.
             * @example cloud_user
             */
            username: string;
            /**
             * Format: uuid
             * @description Its VPC.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id?: string;
            /**
             * @description The name by which its VPC finds it.
             * @example orders
             */
            dns_name?: string;
            /**
             * Format: date-time
             * @description Until when its previous password works. Bound groups can prolong that.
             * @example 2026-01-15T09:30:00.000Z
             */
            previous_password_until?: string;
            /**
             * @description Where Vault has its credentials, once they are there.
             * @example secret/cloudyard/…
             */
            credential_path?: string;
            /**
             * @description CURRENT if Vault was seen to have what `connection` returns now.
             * @example CURRENT
             * @enum {string}
             */
            credential_status?: "CURRENT" | "PENDING";
            /**
             * @description Why Vault could not be read or written. That is retried.
             * @example Vault is not answering.
             */
            credential_error?: string;
            /**
             * Format: uuid
             * @description The host of its server.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            host_id?: string;
            /**
             * @description Its server's container.
             * @example 4f9d2c…
             */
            container_id?: string;
            /**
             * @description The engine parameters that have been set.
             * @example {
             *       "max_connections": "200"
             *     }
             */
            parameters: {
                [key: string]: string;
            };
            /**
             * @description Why the last change to `parameters` was rolled back.
             * @example It would not start: …
             */
            parameters_error?: string;
            /**
             * @description Whether it has a Prometheus exporter.
             * @example false
             */
            metrics_enabled: boolean;
            /**
             * @description The exporter's published port, once the exporter answers.
             * @example 20187
             */
            metrics_port?: number;
            /**
             * @description True once its volume has been created with encryption.
             * @example false
             */
            encrypted_volume: boolean;
            /**
             * @description The key that wraps its data keys.
             * @example orders-key
             */
            kms_key_id?: string;
            /**
             * @description The `kms_key_id`, and the id of the resource whose volume it encrypts.
             * @example orders-key/3f0c1a52
             */
            volume_key_ref?: string;
            /**
             * @description The space that it uses, measured twice a minute.
             * @example 41943040
             */
            used_bytes?: number;
            /**
             * @description The most connections that it accepts. Only in the shared tier.
             * @example 20
             */
            connection_limit?: number;
            /**
             * @description Whether requests to delete it are refused.
             * @example false
             */
            deletion_protection: boolean;
            /**
             * @description When snapshots are taken.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days scheduled snapshots and archived WAL are kept.
             * @example 7
             */
            backup_retention_days: number;
            /**
             * Format: date-time
             * @description When its last good snapshot was completed.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_backup_at?: string;
            /**
             * @description Why its backups are failing. They are retried until they work.
             * @example The blob store …
             */
            backup_error?: string;
            /**
             * Format: date-time
             * @description When it is deleted, if it has a `ttl_seconds`.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at?: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
            /**
             * @description Only a primary takes writes.
             * @example PRIMARY
             * @enum {string}
             */
            role: "PRIMARY" | "REPLICA";
            /**
             * Format: uuid
             * @description A replica's primary.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            primary_id?: string;
            /**
             * @description Whether a replica is streaming from its primary.
             * @example true
             */
            is_streaming?: boolean;
            /**
             * @description The age of the oldest write that a replica has not applied.
             * @example 0
             */
            replication_lag_seconds?: number;
            /**
             * @description Whether commits are set to wait for a replica.
             * @example false
             */
            synchronous: boolean;
            /**
             * @description The storage in GB that has been provisioned so far.
             * @example 10
             */
            allocated_storage: number;
            /**
             * @description The CPU and memory of its server.
             * @example basic-2
             */
            instance_type?: string;
            /**
             * @description Whether it has a pooler.
             * @example false
             */
            pooling_enabled: boolean;
            /**
             * @description The pooler's published port, once the pooler answers.
             * @example 20632
             */
            pooling_port?: number;
        };
        CreateDatabaseDto: {
            /**
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged into the current ones, and the value `""` removes one.
             * @example {}
             */
            parameters?: {
                [key: string]: string;
            };
            /**
             * @description Runs a Prometheus exporter beside each server.
             * @example false
             */
            metrics_enabled?: boolean;
            /**
             * @description While this is on, requests to delete it are refused.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` turns them off.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days scheduled snapshots and archived WAL are kept. The default is 7.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description The storage in GB. The default is 10. It can grow, but never shrink.
             * @example 10
             */
            allocated_storage?: number;
            /**
             * @description Another name for `allocated_storage`.
             * @example 10
             */
            allocated_storage_gb?: number;
            /**
             * @description Sends connections through PgBouncer, in transaction mode. Only for PostgreSQL.
             * @example false
             */
            pooling_enabled?: boolean;
            /**
             * @description Once the database has a replica, a commit is acknowledged only when a replica has it too. While no replica is streaming, commits wait. Turning this off, or deleting the last replica, releases them.
             * @example false
             */
            synchronous?: boolean;
            /**
             * @description Unique in the tenant.
             * @example orders
             */
            name: string;
            /**
             * @description `dedicated` (the default) is a server of its own. `shared` is a part of a shared server. `hosted` is a project at Neon.
             * @example dedicated
             * @enum {string}
             */
            tier?: "dedicated" | "shared" | "hosted";
            /**
             * @description One of the versions in `GET /database-engines`. The first listed is the default.
             * @example 15
             */
            version?: string;
            /**
             * @description The VPC to run in. Without it, the tenant's default VPC is used.
             * @example default
             */
            vpc_id?: string;
            /**
             * @description The name by which its VPC finds it. By default its `name`, if that is free.
             * @example
             */
            dns_name?: string;
            /**
             * @description Encrypts its disk and its snapshots, under this key: `master`, or a Transit key as `NAME` or `vault:transit/NAME`.
             * @example
             */
            kms_key_id?: string;
            /**
             * @description Deletes it automatically this many seconds after this request.
             * @example 3600
             */
            ttl_seconds?: number;
            /**
             * @description The CPU and memory of each of its servers. `basic-2` by default.
             * @example basic-1
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description `mysql` is served by MariaDB. For Redis, see `/caches`.
             * @example postgres
             * @enum {string}
             */
            engine: "postgres" | "mysql";
        };
        ConnectionDto: {
            /**
             * @description On the publish address, and through the pooler if that is on. A replica's string leads to that replica. If the database is or has been the primary, its string leads to the current primary.
             * @example postgres://cloud_user:5f2b…@127.0.0.1:20432/orders
             */
            connection_string: string;
            /**
             * @description The connection string for instances in the same VPC.
             * @example postgres://cloud_user:5f2b…@10.64.0.5:5432/orders
             */
            private_connection_string?: string;
            /**
             * @description The connection string that bypasses the pooler.
             * @example postgres://cloud_user:5f2b…@127.0.0.1:20433/orders
             */
            unpooled_connection_string?: string;
            /**
             * @description Leads to this server itself, whether it is the primary or a replica.
             * @example postgres://cloud_user:5f2b…@127.0.0.1:20434/orders
             */
            server_connection_string?: string;
            /**
             * @description A shell command that opens the engine's own client.
             * @example psql postgres://cloud_user:5f2b…@127.0.0.1:20432/orders
             */
            command: string;
            /**
             * @description The host in `connection_string`.
             * @example 127.0.0.1
             */
            host: string;
            /**
             * @description The port in `connection_string`.
             * @example 20432
             */
            port: number;
            /**
             * @description The user in `connection_string`.
             * @example cloud_user
             */
            username: string;
            /**
             * @description The password in `connection_string`.
             * @example 5f2b…
             */
            password: string;
            /**
             * @description The name of the database inside the server.
             * @example orders
             */
            database?: string;
            /**
             * @description What a shared cache's keys and channels must begin with.
             * @example c1a52:
             */
            key_prefix?: string;
        };
        UpdateDatabaseDto: {
            /**
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged into the current ones, and the value `""` removes one.
             * @example {}
             */
            parameters?: {
                [key: string]: string;
            };
            /**
             * @description Runs a Prometheus exporter beside each server.
             * @example false
             */
            metrics_enabled?: boolean;
            /**
             * @description While this is on, requests to delete it are refused.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` turns them off.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days scheduled snapshots and archived WAL are kept. The default is 7.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description The storage in GB. The default is 10. It can grow, but never shrink.
             * @example 10
             */
            allocated_storage?: number;
            /**
             * @description Another name for `allocated_storage`.
             * @example 10
             */
            allocated_storage_gb?: number;
            /**
             * @description Sends connections through PgBouncer, in transaction mode. Only for PostgreSQL.
             * @example false
             */
            pooling_enabled?: boolean;
            /**
             * @description Once the database has a replica, a commit is acknowledged only when a replica has it too. While no replica is streaming, commits wait. Turning this off, or deleting the last replica, releases them.
             * @example false
             */
            synchronous?: boolean;
        };
        RotateCredentialsDto: {
            /**
             * @description For how long the old connection string works on.
             * @default 0
             * @example 600
             */
            grace_seconds?: number;
        };
        EngineDto: {
            /**
             * @description `postgres`, `mysql` or `redis`.
             * @example mysql
             */
            engine: string;
            /**
             * @description For each engine and tier, the first version listed is the default.
             * @example 10.11
             */
            version: string;
            /**
             * @description The product that runs.
             * @example MariaDB
             */
            product: string;
            /**
             * @description The tier that provides this version.
             * @example dedicated
             * @enum {string}
             */
            tier: "dedicated" | "shared" | "hosted";
            /**
             * @description The names that `parameters` accepts for this version.
             * @example [
             *       "max_connections"
             *     ]
             */
            parameters: string[];
        };
        ExporterDto: {
            /**
             * @description Where the exporter is published.
             * @example [
             *       "127.0.0.1:20187"
             *     ]
             */
            targets: string[];
            /**
             * @description `cloudyard_id`, `_name`, `_tenant_id`, `_engine` and `_role`.
             * @example {
             *       "cloudyard_name": "orders"
             *     }
             */
            labels: {
                [key: string]: string;
            };
        };
        CreateReplicaDto: {
            /**
             * @description Unique in the tenant.
             * @example orders-replica
             */
            name: string;
        };
        SwitchoverDto: {
            /**
             * @description Does not wait for the primary. Writes that the replica has not received are lost.
             * @default false
             * @example false
             */
            force?: boolean;
        };
        SnapshotNoteDto: {
            /**
             * @description Your own description of the snapshot.
             * @example Before the upgrade
             */
            description?: string;
        };
        RestoreDatabaseDto: {
            /**
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged into the current ones, and the value `""` removes one.
             * @example {}
             */
            parameters?: {
                [key: string]: string;
            };
            /**
             * @description Runs a Prometheus exporter beside each server.
             * @example false
             */
            metrics_enabled?: boolean;
            /**
             * @description While this is on, requests to delete it are refused.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` turns them off.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days scheduled snapshots and archived WAL are kept. The default is 7.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description The storage in GB. The default is 10. It can grow, but never shrink.
             * @example 10
             */
            allocated_storage?: number;
            /**
             * @description Another name for `allocated_storage`.
             * @example 10
             */
            allocated_storage_gb?: number;
            /**
             * @description Sends connections through PgBouncer, in transaction mode. Only for PostgreSQL.
             * @example false
             */
            pooling_enabled?: boolean;
            /**
             * @description Once the database has a replica, a commit is acknowledged only when a replica has it too. While no replica is streaming, commits wait. Turning this off, or deleting the last replica, releases them.
             * @example false
             */
            synchronous?: boolean;
            /**
             * @description Unique in the tenant.
             * @example orders
             */
            name: string;
            /**
             * @description `dedicated` (the default) is a server of its own. `shared` is a part of a shared server. `hosted` is a project at Neon.
             * @example dedicated
             * @enum {string}
             */
            tier?: "dedicated" | "shared" | "hosted";
            /**
             * @description One of the versions in `GET /database-engines`. The first listed is the default.
             * @example 15
             */
            version?: string;
            /**
             * @description The VPC to run in. Without it, the tenant's default VPC is used.
             * @example default
             */
            vpc_id?: string;
            /**
             * @description The name by which its VPC finds it. By default its `name`, if that is free.
             * @example
             */
            dns_name?: string;
            /**
             * @description Encrypts its disk and its snapshots, under this key: `master`, or a Transit key as `NAME` or `vault:transit/NAME`.
             * @example
             */
            kms_key_id?: string;
            /**
             * @description Deletes it automatically this many seconds after this request.
             * @example 3600
             */
            ttl_seconds?: number;
            /**
             * @description The CPU and memory of each of its servers. `basic-2` by default.
             * @example basic-1
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * Format: date-time
             * @description Restores every commit up to this time, and none after it. Only for PostgreSQL.
             * @example 2026-01-15T09:30:00Z
             */
            restore_time?: string;
            /**
             * @description The snapshot to restore.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            snapshot_id?: string;
            /**
             * @description The database to restore to `restore_time`, in place of `snapshot_id`.
             * @example orders
             */
            source_database_id?: string;
            /**
             * @description If given, it must be the snapshot's engine.
             * @example postgres
             * @enum {string}
             */
            engine?: "postgres" | "mysql";
        };
        CloneDatabaseDto: {
            /**
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged into the current ones, and the value `""` removes one.
             * @example {}
             */
            parameters?: {
                [key: string]: string;
            };
            /**
             * @description Runs a Prometheus exporter beside each server.
             * @example false
             */
            metrics_enabled?: boolean;
            /**
             * @description While this is on, requests to delete it are refused.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` turns them off.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days scheduled snapshots and archived WAL are kept. The default is 7.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description The storage in GB. The default is 10. It can grow, but never shrink.
             * @example 10
             */
            allocated_storage?: number;
            /**
             * @description Another name for `allocated_storage`.
             * @example 10
             */
            allocated_storage_gb?: number;
            /**
             * @description Sends connections through PgBouncer, in transaction mode. Only for PostgreSQL.
             * @example false
             */
            pooling_enabled?: boolean;
            /**
             * @description Once the database has a replica, a commit is acknowledged only when a replica has it too. While no replica is streaming, commits wait. Turning this off, or deleting the last replica, releases them.
             * @example false
             */
            synchronous?: boolean;
            /**
             * @description Unique in the tenant.
             * @example orders
             */
            name: string;
            /**
             * @description `dedicated` (the default) is a server of its own. `shared` is a part of a shared server. `hosted` is a project at Neon.
             * @example dedicated
             * @enum {string}
             */
            tier?: "dedicated" | "shared" | "hosted";
            /**
             * @description One of the versions in `GET /database-engines`. The first listed is the default.
             * @example 15
             */
            version?: string;
            /**
             * @description The VPC to run in. Without it, the tenant's default VPC is used.
             * @example default
             */
            vpc_id?: string;
            /**
             * @description The name by which its VPC finds it. By default its `name`, if that is free.
             * @example
             */
            dns_name?: string;
            /**
             * @description Encrypts its disk and its snapshots, under this key: `master`, or a Transit key as `NAME` or `vault:transit/NAME`.
             * @example
             */
            kms_key_id?: string;
            /**
             * @description Deletes it automatically this many seconds after this request.
             * @example 3600
             */
            ttl_seconds?: number;
            /**
             * @description The CPU and memory of each of its servers. `basic-2` by default.
             * @example basic-1
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * Format: date-time
             * @description Restores every commit up to this time, and none after it. Only for PostgreSQL.
             * @example 2026-01-15T09:30:00Z
             */
            restore_time?: string;
        };
        CacheDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example orders
             */
            name: string;
            /**
             * @description `postgres`, `mysql` or `redis`.
             * @example postgres
             */
            engine: string;
            /**
             * @description The version, as `GET /database-engines` lists it.
             * @example 15
             */
            version: string;
            /**
             * @description The version that the server itself reports.
             * @example PostgreSQL 15.14
             */
            server_version?: string;
            /**
             * @description `dedicated` is a server of its own. `shared` is a part of a shared server. `hosted` is a project at Neon.
             * @example dedicated
             * @enum {string}
             */
            tier: "dedicated" | "shared" | "hosted";
            /**
             * @description RUNNING means that a login and a query succeeded.
             * @example RUNNING
             * @enum {string}
             */
            status: "CREATING" | "STARTING" | "RUNNING" | "STOPPED" | "DELETING" | "FAILED";
            /**
             * @description What is under way or wrong. Otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description Its published port, or 0 until it has one.
             * @example 20432
             */
            port: number;
            /**
             * @description The user that clients log in as. It is never a superuser.
             * @example cloud_user
             */
            username: string;
            /**
             * Format: uuid
             * @description Its VPC.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id?: string;
            /**
             * @description The name by which its VPC finds it.
             * @example orders
             */
            dns_name?: string;
            /**
             * Format: date-time
             * @description Until when its previous password works. Bound groups can prolong that.
             * @example 2026-01-15T09:30:00.000Z
             */
            previous_password_until?: string;
            /**
             * @description Where Vault has its credentials, once they are there.
             * @example secret/cloudyard/…
             */
            credential_path?: string;
            /**
             * @description CURRENT if Vault was seen to have what `connection` returns now.
             * @example CURRENT
             * @enum {string}
             */
            credential_status?: "CURRENT" | "PENDING";
            /**
             * @description Why Vault could not be read or written. That is retried.
             * @example Vault is not answering.
             */
            credential_error?: string;
            /**
             * Format: uuid
             * @description The host of its server.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            host_id?: string;
            /**
             * @description Its server's container.
             * @example 4f9d2c…
             */
            container_id?: string;
            /**
             * @description The engine parameters that have been set.
             * @example {
             *       "max_connections": "200"
             *     }
             */
            parameters: {
                [key: string]: string;
            };
            /**
             * @description Why the last change to `parameters` was rolled back.
             * @example It would not start: …
             */
            parameters_error?: string;
            /**
             * @description Whether it has a Prometheus exporter.
             * @example false
             */
            metrics_enabled: boolean;
            /**
             * @description The exporter's published port, once the exporter answers.
             * @example 20187
             */
            metrics_port?: number;
            /**
             * @description True once its volume has been created with encryption.
             * @example false
             */
            encrypted_volume: boolean;
            /**
             * @description The key that wraps its data keys.
             * @example orders-key
             */
            kms_key_id?: string;
            /**
             * @description The `kms_key_id`, and the id of the resource whose volume it encrypts.
             * @example orders-key/3f0c1a52
             */
            volume_key_ref?: string;
            /**
             * @description The space that it uses, measured twice a minute.
             * @example 41943040
             */
            used_bytes?: number;
            /**
             * @description The most connections that it accepts. Only in the shared tier.
             * @example 20
             */
            connection_limit?: number;
            /**
             * @description Whether requests to delete it are refused.
             * @example false
             */
            deletion_protection: boolean;
            /**
             * @description When snapshots are taken.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days scheduled snapshots and archived WAL are kept.
             * @example 7
             */
            backup_retention_days: number;
            /**
             * Format: date-time
             * @description When its last good snapshot was completed.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_backup_at?: string;
            /**
             * @description Why its backups are failing. They are retried until they work.
             * @example The blob store …
             */
            backup_error?: string;
            /**
             * Format: date-time
             * @description When it is deleted, if it has a `ttl_seconds`.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at?: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
            /**
             * @description The memory that its keys may use.
             * @example 128
             */
            memory_mb: number;
            /**
             * @description Which keys are evicted when `memory_mb` is reached.
             * @example allkeys-lru
             */
            eviction_policy?: string;
            /**
             * @description Whether its keys are kept on disk.
             * @example false
             */
            persistence: boolean;
        };
        RestoreCacheDto: {
            /**
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged into the current ones, and the value `""` removes one.
             * @example {}
             */
            parameters?: {
                [key: string]: string;
            };
            /**
             * @description Runs a Prometheus exporter beside each server.
             * @example false
             */
            metrics_enabled?: boolean;
            /**
             * @description While this is on, requests to delete it are refused.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` turns them off.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days scheduled snapshots and archived WAL are kept. The default is 7.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description The memory that its keys may use. The default is 128.
             * @example 128
             */
            memory_mb?: number;
            /**
             * @description Which keys are evicted when `memory_mb` is reached. The default is `allkeys-lru`.
             * @example allkeys-lru
             * @enum {string}
             */
            eviction_policy?: "allkeys-lru" | "allkeys-lfu" | "allkeys-random" | "noeviction" | "volatile-lru" | "volatile-lfu" | "volatile-random" | "volatile-ttl";
            /**
             * @description Keeps its keys on disk. Without this, a stop or a restart empties it.
             * @example false
             */
            persistence?: boolean;
            /**
             * @description Unique in the tenant.
             * @example sessions
             */
            name: string;
            /**
             * @description Always `redis`.
             * @example redis
             * @enum {string}
             */
            engine?: "redis";
            /**
             * @description `dedicated` (the default) is a server of its own. `shared` is a part of a shared server. `hosted` is a project at Neon.
             * @example dedicated
             * @enum {string}
             */
            tier?: "dedicated" | "shared" | "hosted";
            /**
             * @description One of the versions in `GET /database-engines`. The first listed is the default.
             * @example 7.0
             */
            version?: string;
            /**
             * @description The VPC to run in. Without it, the tenant's default VPC is used.
             * @example default
             */
            vpc_id?: string;
            /**
             * @description The name by which its VPC finds it. By default its `name`, if that is free.
             * @example
             */
            dns_name?: string;
            /**
             * @description Encrypts its disk and its snapshots, under this key: `master`, or a Transit key as `NAME` or `vault:transit/NAME`.
             * @example
             */
            kms_key_id?: string;
            /**
             * @description Deletes it automatically this many seconds after this request.
             * @example 3600
             */
            ttl_seconds?: number;
            /**
             * @description The snapshot to restore.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            snapshot_id: string;
        };
        CreateCacheDto: {
            /**
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged into the current ones, and the value `""` removes one.
             * @example {}
             */
            parameters?: {
                [key: string]: string;
            };
            /**
             * @description Runs a Prometheus exporter beside each server.
             * @example false
             */
            metrics_enabled?: boolean;
            /**
             * @description While this is on, requests to delete it are refused.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` turns them off.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days scheduled snapshots and archived WAL are kept. The default is 7.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description The memory that its keys may use. The default is 128.
             * @example 128
             */
            memory_mb?: number;
            /**
             * @description Which keys are evicted when `memory_mb` is reached. The default is `allkeys-lru`.
             * @example allkeys-lru
             * @enum {string}
             */
            eviction_policy?: "allkeys-lru" | "allkeys-lfu" | "allkeys-random" | "noeviction" | "volatile-lru" | "volatile-lfu" | "volatile-random" | "volatile-ttl";
            /**
             * @description Keeps its keys on disk. Without this, a stop or a restart empties it.
             * @example false
             */
            persistence?: boolean;
            /**
             * @description Unique in the tenant.
             * @example sessions
             */
            name: string;
            /**
             * @description Always `redis`.
             * @example redis
             * @enum {string}
             */
            engine?: "redis";
            /**
             * @description `dedicated` (the default) is a server of its own. `shared` is a part of a shared server. `hosted` is a project at Neon.
             * @example dedicated
             * @enum {string}
             */
            tier?: "dedicated" | "shared" | "hosted";
            /**
             * @description One of the versions in `GET /database-engines`. The first listed is the default.
             * @example 7.0
             */
            version?: string;
            /**
             * @description The VPC to run in. Without it, the tenant's default VPC is used.
             * @example default
             */
            vpc_id?: string;
            /**
             * @description The name by which its VPC finds it. By default its `name`, if that is free.
             * @example
             */
            dns_name?: string;
            /**
             * @description Encrypts its disk and its snapshots, under this key: `master`, or a Transit key as `NAME` or `vault:transit/NAME`.
             * @example
             */
            kms_key_id?: string;
            /**
             * @description Deletes it automatically this many seconds after this request.
             * @example 3600
             */
            ttl_seconds?: number;
        };
        CacheStatsDto: {
            /**
             * @description The memory that the cache uses now.
             * @example 1048576
             */
            used_memory_bytes: number;
            /**
             * @description The memory that the cache may use.
             * @example 134217728
             */
            max_memory_bytes: number;
            /**
             * @description How many of your connections are open.
             * @example 3
             */
            connected_clients: number;
            /**
             * @description The number of keys in all of its Redis databases.
             * @example 1200
             */
            total_keys: number;
        };
        UpdateCacheDto: {
            /**
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged into the current ones, and the value `""` removes one.
             * @example {}
             */
            parameters?: {
                [key: string]: string;
            };
            /**
             * @description Runs a Prometheus exporter beside each server.
             * @example false
             */
            metrics_enabled?: boolean;
            /**
             * @description While this is on, requests to delete it are refused.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` turns them off.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How many days scheduled snapshots and archived WAL are kept. The default is 7.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description The memory that its keys may use. The default is 128.
             * @example 128
             */
            memory_mb?: number;
            /**
             * @description Which keys are evicted when `memory_mb` is reached. The default is `allkeys-lru`.
             * @example allkeys-lru
             * @enum {string}
             */
            eviction_policy?: "allkeys-lru" | "allkeys-lfu" | "allkeys-random" | "noeviction" | "volatile-lru" | "volatile-lfu" | "volatile-random" | "volatile-ttl";
            /**
             * @description Keeps its keys on disk. Without this, a stop or a restart empties it.
             * @example false
             */
            persistence?: boolean;
        };
        DepthDto: {
            /**
             * @description Messages that are waiting for a receiver.
             * @example 120
             */
            visible: number;
            /**
             * @description Messages that have been received, and have been neither deleted nor made visible again.
             * @example 8
             */
            in_flight: number;
            /**
             * @description Messages whose delay has not run out.
             * @example 0
             */
            delayed: number;
            /**
             * @description The size of all these messages together.
             * @example 32768
             */
            bytes: number;
            /**
             * @description How long the oldest message has been in the queue, or 0 if there is none.
             * @example 3
             */
            oldest_age_seconds: number;
        };
        QueueDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example jobs
             */
            name: string;
            /**
             * @description Its resource name.
             * @example arn:cloudyard:queue:local:3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10:queue/3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            arn: string;
            /**
             * @description Always `ACTIVE`, since a queue is created and deleted at once.
             * @example ACTIVE
             * @enum {string}
             */
            status: "ACTIVE";
            /**
             * @description Whether it keeps order within each group.
             * @example false
             */
            fifo: boolean;
            /**
             * @description Seconds for which a received message is hidden.
             * @example 30
             */
            visibility_timeout: number;
            /**
             * @description How long a message is kept.
             * @example 4
             */
            retention_days: number;
            /**
             * @description The retention in seconds.
             * @example 345600
             */
            retention_seconds: number;
            /**
             * @description The largest message in bytes, with its attributes.
             * @example 262144
             */
            max_message_size: number;
            /**
             * @description How long a new message is hidden.
             * @example 0
             */
            delay_seconds: number;
            /**
             * @description How long a receive waits for a message, unless it gives its own `wait_seconds`.
             * @example 0
             */
            wait_seconds: number;
            /**
             * @description Whether a FIFO queue deduplicates messages by their bodies.
             * @example false
             */
            content_based_deduplication?: boolean;
            /**
             * @description Whether a FIFO queue looks for repeats in the whole queue, or in each group.
             * @example queue
             * @enum {string}
             */
            deduplication_scope?: "queue" | "group";
            /**
             * Format: uuid
             * @description Where a message goes after its last receive.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            dead_letter_queue_id?: string;
            /**
             * @description How often a message is received before it moves to the dead-letter queue.
             * @example 10
             */
            max_receive_count?: number;
            /**
             * @description Your own keys and values.
             * @example {
             *       "team": "billing"
             *     }
             */
            tags: {
                [key: string]: string;
            };
            /** @description How many messages it holds. */
            depth: components["schemas"]["DepthDto"];
            /**
             * Format: date-time
             * @description When its settings last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        CreateQueueDto: {
            /**
             * @description How many seconds a received message stays hidden. The default is 30.
             * @example 30
             */
            visibility_timeout?: number;
            /**
             * @description How many days a message is kept. The default is 4.
             * @example 4
             */
            retention_days?: number;
            /**
             * @description The retention in seconds, in place of `retention_days`.
             * @example 345600
             */
            retention_seconds?: number;
            /**
             * @description The largest message in bytes, with its attributes. The default is the maximum.
             * @example 262144
             */
            max_message_size?: number;
            /**
             * @description How long a new message is hidden.
             * @example 0
             */
            delay_seconds?: number;
            /**
             * @description How long a receive waits for a message, unless it gives its own `wait_seconds`.
             * @example 0
             */
            wait_seconds?: number;
            /**
             * @description In a FIFO queue, a message without `deduplication_id` is deduplicated by its body.
             * @example false
             */
            content_based_deduplication?: boolean;
            /**
             * @description Whether a FIFO queue looks for repeats in the whole queue, or in each group.
             * @example queue
             * @enum {string}
             */
            deduplication_scope?: "queue" | "group";
            /**
             * @description The queue that a message moves to after its last receive. `""` means none.
             * @example
             */
            dead_letter_queue_id?: string;
            /**
             * @description How often a message is received before it moves to the dead-letter queue. The default is 10.
             * @example 10
             */
            max_receive_count?: number;
            /**
             * @description These replace all the tags that the queue has.
             * @example {
             *       "team": "billing"
             *     }
             */
            tags?: {
                [key: string]: string;
            };
            /**
             * @description Unique in the tenant.
             * @example jobs
             */
            name: string;
            /**
             * @description Keeps the order of the messages in each group. By default, true if the name ends in `.fifo`.
             * @example false
             */
            fifo?: boolean;
        };
        UpdateQueueDto: {
            /**
             * @description How many seconds a received message stays hidden. The default is 30.
             * @example 30
             */
            visibility_timeout?: number;
            /**
             * @description How many days a message is kept. The default is 4.
             * @example 4
             */
            retention_days?: number;
            /**
             * @description The retention in seconds, in place of `retention_days`.
             * @example 345600
             */
            retention_seconds?: number;
            /**
             * @description The largest message in bytes, with its attributes. The default is the maximum.
             * @example 262144
             */
            max_message_size?: number;
            /**
             * @description How long a new message is hidden.
             * @example 0
             */
            delay_seconds?: number;
            /**
             * @description How long a receive waits for a message, unless it gives its own `wait_seconds`.
             * @example 0
             */
            wait_seconds?: number;
            /**
             * @description In a FIFO queue, a message without `deduplication_id` is deduplicated by its body.
             * @example false
             */
            content_based_deduplication?: boolean;
            /**
             * @description Whether a FIFO queue looks for repeats in the whole queue, or in each group.
             * @example queue
             * @enum {string}
             */
            deduplication_scope?: "queue" | "group";
            /**
             * @description The queue that a message moves to after its last receive. `""` means none.
             * @example
             */
            dead_letter_queue_id?: string;
            /**
             * @description How often a message is received before it moves to the dead-letter queue. The default is 10.
             * @example 10
             */
            max_receive_count?: number;
            /**
             * @description These replace all the tags that the queue has.
             * @example {
             *       "team": "billing"
             *     }
             */
            tags?: {
                [key: string]: string;
            };
        };
        QueueMessageDto: {
            /**
             * Format: uuid
             * @description The message's id, which stays the same in a dead-letter queue.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description Its queue.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            queue_id: string;
            /**
             * @description The body, exactly as it was sent.
             * @example {"order": 17}
             */
            body: string;
            /**
             * @description The attributes, as they were sent.
             * @example {
             *       "region": "eu",
             *       "priority": 2
             *     }
             */
            attributes: {
                [key: string]: unknown;
            };
            /**
             * @description Valid until the message is received again. Empty in the response to a send.
             * @example 3f0c1a52-17-3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            receipt_handle: string;
            /**
             * Format: date-time
             * @description When it can next be received.
             * @example 2026-01-15T09:30:00.000Z
             */
            visible_at: string;
            /**
             * @description How often it has been received from this queue, including this time.
             * @example 1
             */
            received_count: number;
            /**
             * @description The group that it was sent with.
             * @example customer-7
             */
            group_id?: string;
            /**
             * @description The id by which a FIFO queue recognizes repeats of it.
             * @example order-17
             */
            deduplication_id?: string;
            /**
             * Format: uuid
             * @description In a dead-letter queue, the queue that the message came from.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            source_queue_id?: string;
            /**
             * Format: date-time
             * @description When it was sent.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
        };
        SendMessageDto: {
            /**
             * @description Any text. Receivers get it exactly as sent.
             * @example {"order": 17}
             */
            body: string;
            /**
             * @description Each is a string, a number, or `{type, value}` with a type as in SQS, such as `Binary`.
             * @default {}
             * @example {
             *       "region": "eu",
             *       "priority": 2
             *     }
             */
            attributes?: {
                [key: string]: unknown;
            };
            /**
             * @description Overrides the queue's `delay_seconds`. Not allowed in a FIFO queue.
             * @example 0
             */
            delay_seconds?: number;
            /**
             * @description Required in a FIFO queue, which keeps the order of the messages in each group.
             * @example
             */
            group_id?: string;
            /**
             * @description A FIFO queue stores only one message with this id in five minutes.
             * @example
             */
            deduplication_id?: string;
        };
        VisibilityDto: {
            /**
             * @description How many seconds from now the message stays hidden. 0 makes it visible at once.
             * @example 60
             */
            visibility_timeout: number;
        };
        EntryResultDto: {
            /**
             * @description The status that this entry would have had as a request of its own.
             * @example 204
             */
            status: number;
            /**
             * Format: uuid
             * @description The id of the message that was sent.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id?: string;
            /** @description Why the entry failed. */
            error?: components["schemas"]["ErrorDto"];
        };
        SendBatchDto: {
            /**
             * @description Each entry succeeds or fails by itself.
             * @example [
             *       {
             *         "body": "{\"order\": 17}"
             *       }
             *     ]
             */
            messages: components["schemas"]["SendMessageDto"][];
        };
        ReceiptDto: {
            /**
             * @description The handle that the message was received with.
             * @example 3f0c1a52-17-3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            receipt_handle: string;
        };
        DeleteBatchDto: {
            /**
             * @description Each entry succeeds or fails by itself.
             * @example [
             *       {
             *         "receipt_handle": "3f0c1a52-17-3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10"
             *       }
             *     ]
             */
            messages: components["schemas"]["ReceiptDto"][];
        };
        VisibilityEntryDto: {
            /**
             * @description How many seconds from now the message stays hidden. 0 makes it visible at once.
             * @example 60
             */
            visibility_timeout: number;
            /**
             * @description The handle that the message was received with.
             * @example 3f0c1a52-17-3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            receipt_handle: string;
        };
        VisibilityBatchDto: {
            /**
             * @description Each entry succeeds or fails by itself.
             * @example [
             *       {
             *         "receipt_handle": "3f0c1a52-17-3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10",
             *         "visibility_timeout": 60
             *       }
             *     ]
             */
            messages: components["schemas"]["VisibilityEntryDto"][];
        };
        RedriveDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description The queue that is emptied.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            queue_id: string;
            /**
             * Format: uuid
             * @description The destination that was asked for.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            destination_queue_id?: string;
            /**
             * @description The limit that was asked for.
             * @example 100
             */
            max_per_second?: number;
            /**
             * @description Whether it is running, or how it ended.
             * @example COMPLETED
             * @enum {string}
             */
            status: "RUNNING" | "COMPLETED" | "CANCELLED" | "FAILED";
            /**
             * @description Why it failed or left messages; otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description How many messages the queue held when the redrive began.
             * @example 12
             */
            total: number;
            /**
             * @description How many messages have been moved.
             * @example 12
             */
            moved: number;
            /**
             * Format: date-time
             * @description When it ended.
             * @example 2026-01-15T09:30:00.000Z
             */
            finished_at?: string;
        };
        StartRedriveDto: {
            /**
             * @description Where the messages go. By default, each goes back to the queue that it came from.
             * @example
             */
            destination_queue_id?: string;
            /**
             * @description The most messages to move each second. By default, there is no limit.
             * @example 100
             */
            max_per_second?: number;
        };
        BucketDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique among all tenants.
             * @example photos
             */
            name: string;
            /**
             * @description Anyone may read its objects at `/s3/<bucket>/<key>`, but not list them.
             * @example false
             */
            is_public: boolean;
            /**
             * @description Whether a put or a delete keeps the previous object as a version.
             * @example false
             */
            versioning_enabled: boolean;
            /**
             * @description Always false, since objects are stored unencrypted.
             * @example false
             */
            encryption_enabled: boolean;
            /**
             * @description The size of all versions, and of the parts of unfinished uploads.
             * @example 1024
             */
            used_bytes: number;
            /**
             * @description How many objects it holds, counting old versions and delete markers.
             * @example 1
             */
            version_count: number;
            /**
             * Format: date-time
             * @description When it or its contents last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        CreateBucketDto: {
            /**
             * @description 3 to 63 of `a-z0-9.-`, and unique among all tenants.
             * @example photos
             */
            name: string;
            /**
             * @description Anyone may read its objects at `/s3/<bucket>/<key>`, but not list them.
             * @default false
             * @example false
             */
            is_public?: boolean;
        };
        UpdateBucketDto: {
            /**
             * @description Anyone may read its objects at `/s3/<bucket>/<key>`, but not list them.
             * @example false
             */
            is_public: boolean;
        };
        UpdatedDto: {
            /**
             * @description Always `updated`.
             * @example updated
             */
            status: string;
        };
        VersioningDto: {
            /**
             * @description Turning versioning off keeps the versions that exist.
             * @example false
             */
            enabled: boolean;
        };
        EntryDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id?: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id?: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id?: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at?: string;
            /**
             * @description Names it in the installation.
             * @example arn:cloudyard:storage:local:3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10:object/photos/cat.jpg
             */
            arn?: string;
            /**
             * @description Its bucket's name.
             * @example photos
             */
            bucket: string;
            /**
             * @description The key, or the prefix.
             * @example cat.jpg
             */
            key: string;
            /**
             * @description Empty if it was put while versioning was not on.
             * @example
             */
            version_id?: string;
            /**
             * @description Whether it is the newest version of its key.
             * @example true
             */
            is_latest?: boolean;
            /**
             * @description Its size.
             * @example 5
             */
            size_bytes?: number;
            /**
             * @description The content type that it was put with. Empty for a delete marker.
             * @example image/jpeg
             */
            content_type?: string;
            /**
             * @description Its SHA-256, unless it was uploaded in parts through S3.
             * @example 2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824
             */
            checksum?: string;
            /**
             * @description Always `AVAILABLE`, since only complete objects are shown. A delete marker has none.
             * @example AVAILABLE
             */
            upload_status?: string;
            /**
             * Format: date-time
             * @description Set on a delete marker.
             * @example 2026-01-15T09:30:00.000Z
             */
            deleted_at?: string;
            /**
             * @description True if the entry stands for every key that begins with `key`.
             * @example true
             */
            is_prefix?: boolean;
        };
        ObjectDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Names it in the installation.
             * @example arn:cloudyard:storage:local:3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10:object/photos/cat.jpg
             */
            arn: string;
            /**
             * @description Its bucket's name.
             * @example photos
             */
            bucket: string;
            /**
             * @description Exactly as it was given.
             * @example cat.jpg
             */
            key: string;
            /**
             * @description Empty if it was put while versioning was not on.
             * @example
             */
            version_id: string;
            /**
             * @description Whether it is the newest version of its key.
             * @example true
             */
            is_latest: boolean;
            /**
             * @description Its size.
             * @example 5
             */
            size_bytes: number;
            /**
             * @description The content type that it was put with. Empty for a delete marker.
             * @example image/jpeg
             */
            content_type: string;
            /**
             * @description Its SHA-256, unless it was uploaded in parts through S3.
             * @example 2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824
             */
            checksum?: string;
            /**
             * @description Always `AVAILABLE`, since only complete objects are shown. A delete marker has none.
             * @example AVAILABLE
             */
            upload_status?: string;
            /**
             * Format: date-time
             * @description Set on a delete marker.
             * @example 2026-01-15T09:30:00.000Z
             */
            deleted_at?: string;
        };
        PresignedDto: {
            /**
             * @description The URL, which works without an API key.
             * @example http://127.0.0.1:8080/storage/presigned/photos/cat.jpg?…
             */
            url: string;
            /**
             * @description The HTTP method that the URL allows.
             * @example GET
             * @enum {string}
             */
            method: "GET" | "PUT";
            /**
             * Format: date-time
             * @description When the URL stops working.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at: string;
        };
        PresignDto: {
            /**
             * @description The HTTP method that the URL allows.
             * @default GET
             * @example GET
             * @enum {string}
             */
            method?: "GET" | "PUT";
            /**
             * @description How long the URL works.
             * @default 900
             * @example 900
             */
            expiry_seconds?: number;
        };
        UploadDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Its bucket's name.
             * @example photos
             */
            bucket: string;
            /**
             * @description The key that the object will have.
             * @example film.mp4
             */
            key: string;
        };
        BeginUploadDto: {
            /**
             * @description The object's content type.
             * @example video/mp4
             */
            content_type?: string;
        };
        PartDto: {
            /**
             * Format: uuid
             * @description Its upload.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            upload_id: string;
            /**
             * @description The part's number.
             * @example 1
             */
            part_number: number;
            /**
             * @description Its size.
             * @example 5
             */
            size_bytes: number;
            /**
             * @description Its SHA-256.
             * @example 2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824
             */
            etag: string;
        };
        ConditionDto: {
            /**
             * @description The kind of condition.
             * @example ScalingActive
             */
            type: string;
            /**
             * @description Whether the condition applies.
             * @example True
             * @enum {string}
             */
            status: "True" | "False" | "Unknown";
            /**
             * @description The cause, as a code for programs.
             * @example ValidMetricFound
             */
            reason: string;
            /**
             * @description The cause, in words.
             * @example The count follows cpu.
             */
            message: string;
        };
        ScalingGroupDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example web
             */
            name: string;
            /**
             * Format: uuid
             * @description Its VPC.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id: string;
            /**
             * @description The name by which its VPC finds its members.
             * @example web
             */
            dns_name?: string;
            /**
             * Format: uuid
             * @description Its balancer.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            load_balancer_id?: string;
            /**
             * @description What new members run. While a rollout is halted, that is the last image that worked.
             * @example cloudyard/toolbox
             */
            image: string;
            /**
             * @description From the same template as `image`.
             * @example 0:80
             */
            ports?: string;
            /**
             * @description From the same template as `image`.
             * @example basic-2
             */
            instance_type: string;
            /**
             * @description Members that are running and not being removed.
             * @example 2
             */
            current_count: number;
            /**
             * @description Members that are ready, and registered with the balancer if there is one.
             * @example 2
             */
            ready_count: number;
            /**
             * @description What is in progress or blocks the group; otherwise empty.
             * @example
             */
            status_reason: string;
            /** @description Only the conditions that apply, out of QuotaExceeded, CapacityExceeded, LaunchFailing, RolloutHalted, BalancerUnavailable, MembersProtected, MembersRestarting. */
            conditions: components["schemas"]["ConditionDto"][];
            /**
             * @description Rounds of launches that have failed since one succeeded.
             * @example 0
             */
            failure_count: number;
            /**
             * Format: date-time
             * @description When a launch from its template last failed.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_failure_at?: string;
            /**
             * @description The last lines from the member or the release command that failed.
             * @example Error: …
             */
            last_output?: string;
            /**
             * @description Goes up with each change by a user. Send it in `If-Match`.
             * @example 1
             */
            version: number;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
            /**
             * @description `ACTIVE` means that the group was seen to have exactly its desired members.
             * @example ACTIVE
             * @enum {string}
             */
            status: "ACTIVE" | "UPDATING" | "DELETING" | "DELETED";
            /**
             * @description The lowest desired count.
             * @example 0
             */
            min_instances: number;
            /**
             * @description The highest desired count.
             * @example 4
             */
            max_instances: number;
            /**
             * @description The count that a user or an autoscaler last set.
             * @example 2
             */
            desired_count: number;
            /**
             * @description The template that was last asked for, as `PUT …/template` takes it, without `registry_auth`.
             * @example {
             *       "image": "cloudyard/toolbox"
             *     }
             */
            template: {
                [key: string]: unknown;
            };
            /**
             * @description Goes up with each new template.
             * @example 1
             */
            template_version: number;
            /**
             * @description Members from an earlier template.
             * @example 0
             */
            outdated_count: number;
            /**
             * @description The measured time from a launch until the member is ready.
             * @example 0.8
             */
            startup_seconds?: number;
            /**
             * @description The extra members that a rollout may run, in percent.
             * @example 25
             */
            max_surge_percent: number;
            /**
             * @description How long a member must stay ready for its launch to succeed.
             * @example 3
             */
            min_ready_seconds: number;
            /**
             * @description How long a new member has to become ready.
             * @example 300
             */
            start_timeout_seconds: number;
            /**
             * @description How long a member may be unready before it is replaced.
             * @example 30
             */
            unready_timeout_seconds: number;
            /**
             * @description How long a member has between its stop signal and being killed.
             * @example 30
             */
            stop_grace_seconds: number;
            /**
             * @description How long the balancer holds a client while no member is up.
             * @example 30
             */
            hold_seconds: number;
            /**
             * @description How long a canary serves before a rollout. 0 means that there is none.
             * @example 0
             */
            canary_seconds: number;
        };
        RequestsDto: {
            /**
             * @description Cores.
             * @example 250m
             */
            cpu?: string | number;
            /**
             * @description Bytes.
             * @example 200Mi
             */
            memory?: string | number;
        };
        MetricsEndpointDto: {
            /**
             * @description By default, `target_port`.
             * @example 9100
             */
            port?: number;
            /**
             * @description The path that serves metrics in Prometheus' text format.
             * @default /metrics
             * @example /metrics
             */
            path?: string;
        };
        BindingDto: {
            /**
             * @description A database of the group's VPC, or a shared one. Needs `db:update`.
             * @example orders
             */
            database?: string;
            /**
             * @description A cache of the group's VPC, or a shared one. Needs `cache:update`.
             * @example
             */
            cache?: string;
            /**
             * @description A queue.
             * @example
             */
            queue?: string;
            /**
             * @description A bucket.
             * @example
             */
            bucket?: string;
            /**
             * @description For a queue or a bucket. `write` by default, which includes `read`.
             * @example write
             * @enum {string}
             */
            access?: "write" | "read";
            /**
             * @description Variables in place of the usual ones. Each value is `url`, `host`, `port`, `user`, `password` or `name`.
             * @example {
             *       "ANALYTICS_URL": "url"
             *     }
             */
            variables?: {
                [key: string]: string;
            };
        };
        CreateScalingGroupDto: {
            /**
             * @description The image to run. It is pulled unless the host has it.
             * @example cloudyard/toolbox
             */
            image: string;
            /** @description For an image in a private registry. */
            registry_auth?: components["schemas"]["RegistryAuthDto"];
            /**
             * @description Sets the CPU and memory limits.
             * @default basic-2
             * @example basic-2
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description Cores, in place of the type's. 0 is unset.
             * @example 0.5
             */
            cpu_limit?: number;
            /**
             * @description Bytes, in place of the type's. 0 is unset.
             * @example 268435456
             */
            memory_limit?: number;
            /**
             * @description TCP ports to publish, as `host:container` with commas. Host port 0 picks one.
             * @example 0:80
             */
            ports?: string;
            /**
             * @description Takes its address from this subnet.
             * @example
             */
            subnet_id?: string;
            /** @description Restricts the hosts that it may be placed on. By default any host may be chosen. */
            placement?: components["schemas"]["PlacementDto"];
            /**
             * @description Environment variables.
             * @example [
             *       "GREETING=hello"
             *     ]
             */
            env?: string[];
            /**
             * @description Variables whose values are secrets. Needs `secret:read`.
             * @default []
             */
            secrets?: components["schemas"]["SecretReferenceDto"][];
            /** @description Files whose text is a secret. Needs `secret:read`. */
            files?: components["schemas"]["SecretFileDto"][];
            /**
             * @description Replaces the image's entrypoint, and drops its command. An empty list means none.
             * @example []
             */
            entrypoint?: string[];
            /**
             * @description Replaces the image's working directory.
             * @example
             */
            working_dir?: string;
            /**
             * @description Replaces the image's user.
             * @example
             */
            user?: string;
            /**
             * @description Replaces the image's command. No shell reads it.
             * @example [
             *       "sleep",
             *       "600"
             *     ]
             */
            cmd?: string[];
            /**
             * @description Runs an init as process 1. Turn this off for an image that has its own, such as s6.
             * @default true
             * @example true
             */
            init?: boolean;
            /**
             * @description Whether the instance is restarted when its command exits.
             * @default always
             * @example always
             * @enum {string}
             */
            restart_policy?: "always" | "on_failure" | "never";
            /** @description The check that decides whether the instance is `ready`. */
            readiness_check?: components["schemas"]["ReadinessCheckDto"];
            /**
             * @description Your own notes.
             * @default {}
             * @example {
             *       "owner": "payments"
             *     }
             */
            metadata?: {
                [key: string]: string;
            };
            /**
             * @description Tags, which lists can be filtered by.
             * @default {}
             * @example {
             *       "env": "staging"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /**
             * @description Volumes to mount. They outlive the instance.
             * @default []
             */
            volumes?: components["schemas"]["MountDto"][];
            /**
             * @description Groups of its VPC, whose rules are in force before it starts.
             * @default []
             * @example []
             */
            security_group_ids?: string[];
            /** @description What utilization is measured against, in place of the limits. */
            requests?: components["schemas"]["RequestsDto"];
            /**
             * @description The port that the balancer sends to. By default from `ports` or `readiness_check`, or 80.
             * @example 80
             */
            target_port?: number;
            /** @description Where Pods metrics are scraped. */
            metrics_endpoint?: components["schemas"]["MetricsEndpointDto"];
            /** @description Resources whose address and credentials members get as variables. */
            uses?: components["schemas"]["BindingDto"][];
            /**
             * @description Runs once, as a job, before any member from this template starts. If it fails, none does.
             * @example []
             */
            release_command?: string[];
            /**
             * @description Replaces the members when one of `secrets` gets a new version.
             * @example false
             */
            roll_on_secret_change?: boolean;
            /**
             * @description The commit that the image was built from, for the history.
             * @example
             */
            commit?: string;
            /**
             * @description How many extra members a rollout may run, in percent of the desired count, rounded up.
             * @default 25
             * @example 25
             */
            max_surge_percent?: number;
            /**
             * @description How long a member must stay ready before its launch has succeeded.
             * @default 3
             * @example 3
             */
            min_ready_seconds?: number;
            /**
             * @description A member that is not ready this long after its launch has failed.
             * @default 300
             * @example 300
             */
            start_timeout_seconds?: number;
            /**
             * @description A member that was ready is replaced after being unready for this long.
             * @default 30
             * @example 30
             */
            unready_timeout_seconds?: number;
            /**
             * @description How long a drained member has between its stop signal and being killed.
             * @default 30
             * @example 30
             */
            stop_grace_seconds?: number;
            /**
             * @description How long the balancer holds a client while no member is up. With 0, requests do not wake the group.
             * @default 30
             * @example 30
             */
            hold_seconds?: number;
            /**
             * @description How long one new member serves beside the old ones before a rollout. The rollout halts if its share of 5xx answers is worse.
             * @default 0
             * @example 0
             */
            canary_seconds?: number;
            /**
             * @description Unique in the tenant. Members are named after it.
             * @example web
             */
            name: string;
            /**
             * @description By default the balancer's, or the VPC named `default`.
             * @example
             */
            vpc_id?: string;
            /**
             * @description The name by which its VPC finds it. By default its `name`, if that is free.
             * @example
             */
            dns_name?: string;
            /**
             * @description The load balancer. Members are its targets while they are ready.
             * @example
             */
            load_balancer_id?: string;
            /**
             * @description The desired count never goes below this.
             * @default 0
             * @example 0
             */
            min_instances?: number;
            /**
             * @description The desired count never goes above this. It must be within the tenant's quota.
             * @example 4
             */
            max_instances: number;
            /**
             * @description How many members the group should have.
             * @example 2
             */
            desired_count: number;
        };
        UpdateScalingGroupDto: {
            /**
             * @description The desired count never goes below this.
             * @example 0
             */
            min_instances?: number;
            /**
             * @description The desired count never goes above this. It must be within the tenant's quota.
             * @example 4
             */
            max_instances?: number;
            /**
             * @description How many members the group should have.
             * @example 2
             */
            desired_count?: number;
            /**
             * @description How many extra members a rollout may run, in percent of the desired count, rounded up.
             * @example 25
             */
            max_surge_percent?: number;
            /**
             * @description How long a member must stay ready before its launch has succeeded.
             * @example 3
             */
            min_ready_seconds?: number;
            /**
             * @description A member that is not ready this long after its launch has failed.
             * @example 300
             */
            start_timeout_seconds?: number;
            /**
             * @description A member that was ready is replaced after being unready for this long.
             * @example 30
             */
            unready_timeout_seconds?: number;
            /**
             * @description How long a drained member has between its stop signal and being killed.
             * @example 30
             */
            stop_grace_seconds?: number;
            /**
             * @description How long the balancer holds a client while no member is up. With 0, requests do not wake the group.
             * @example 30
             */
            hold_seconds?: number;
            /**
             * @description How long one new member serves beside the old ones before a rollout. The rollout halts if its share of 5xx answers is worse.
             * @example 0
             */
            canary_seconds?: number;
            /**
             * @description The image to run. It is pulled unless the host has it.
             * @example cloudyard/toolbox
             */
            image?: string;
            /** @description For an image in a private registry. */
            registry_auth?: components["schemas"]["RegistryAuthDto"];
            /**
             * @description Sets the CPU and memory limits.
             * @example basic-2
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description Cores, in place of the type's. 0 is unset.
             * @example 0.5
             */
            cpu_limit?: number;
            /**
             * @description Bytes, in place of the type's. 0 is unset.
             * @example 268435456
             */
            memory_limit?: number;
            /**
             * @description TCP ports to publish, as `host:container` with commas. Host port 0 picks one.
             * @example 0:80
             */
            ports?: string;
            /**
             * @description Takes its address from this subnet.
             * @example
             */
            subnet_id?: string;
            /** @description Restricts the hosts that it may be placed on. By default any host may be chosen. */
            placement?: components["schemas"]["PlacementDto"];
            /**
             * @description Environment variables.
             * @example [
             *       "GREETING=hello"
             *     ]
             */
            env?: string[];
            /** @description Variables whose values are secrets. Needs `secret:read`. */
            secrets?: components["schemas"]["SecretReferenceDto"][];
            /** @description Files whose text is a secret. Needs `secret:read`. */
            files?: components["schemas"]["SecretFileDto"][];
            /**
             * @description Replaces the image's entrypoint, and drops its command. An empty list means none.
             * @example []
             */
            entrypoint?: string[];
            /**
             * @description Replaces the image's working directory.
             * @example
             */
            working_dir?: string;
            /**
             * @description Replaces the image's user.
             * @example
             */
            user?: string;
            /**
             * @description Replaces the image's command. No shell reads it.
             * @example [
             *       "sleep",
             *       "600"
             *     ]
             */
            cmd?: string[];
            /**
             * @description Runs an init as process 1. Turn this off for an image that has its own, such as s6.
             * @example true
             */
            init?: boolean;
            /**
             * @description Whether the instance is restarted when its command exits.
             * @example always
             * @enum {string}
             */
            restart_policy?: "always" | "on_failure" | "never";
            /** @description The check that decides whether the instance is `ready`. */
            readiness_check?: components["schemas"]["ReadinessCheckDto"];
            /**
             * @description Your own notes.
             * @example {
             *       "owner": "payments"
             *     }
             */
            metadata?: {
                [key: string]: string;
            };
            /**
             * @description Tags, which lists can be filtered by.
             * @example {
             *       "env": "staging"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /** @description Volumes to mount. They outlive the instance. */
            volumes?: components["schemas"]["MountDto"][];
            /**
             * @description Groups of its VPC, whose rules are in force before it starts.
             * @example []
             */
            security_group_ids?: string[];
            /** @description What utilization is measured against, in place of the limits. */
            requests?: components["schemas"]["RequestsDto"];
            /**
             * @description The port that the balancer sends to. By default from `ports` or `readiness_check`, or 80.
             * @example 80
             */
            target_port?: number;
            /** @description Where Pods metrics are scraped. */
            metrics_endpoint?: components["schemas"]["MetricsEndpointDto"];
            /** @description Resources whose address and credentials members get as variables. */
            uses?: components["schemas"]["BindingDto"][];
            /**
             * @description Runs once, as a job, before any member from this template starts. If it fails, none does.
             * @example []
             */
            release_command?: string[];
            /**
             * @description Replaces the members when one of `secrets` gets a new version.
             * @example false
             */
            roll_on_secret_change?: boolean;
            /**
             * @description The commit that the image was built from, for the history.
             * @example
             */
            commit?: string;
        };
        TemplateDto: {
            /**
             * @description The image to run. It is pulled unless the host has it.
             * @example cloudyard/toolbox
             */
            image: string;
            /** @description For an image in a private registry. */
            registry_auth?: components["schemas"]["RegistryAuthDto"];
            /**
             * @description Sets the CPU and memory limits.
             * @default basic-2
             * @example basic-2
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description Cores, in place of the type's. 0 is unset.
             * @example 0.5
             */
            cpu_limit?: number;
            /**
             * @description Bytes, in place of the type's. 0 is unset.
             * @example 268435456
             */
            memory_limit?: number;
            /**
             * @description TCP ports to publish, as `host:container` with commas. Host port 0 picks one.
             * @example 0:80
             */
            ports?: string;
            /**
             * @description Takes its address from this subnet.
             * @example
             */
            subnet_id?: string;
            /** @description Restricts the hosts that it may be placed on. By default any host may be chosen. */
            placement?: components["schemas"]["PlacementDto"];
            /**
             * @description Environment variables.
             * @example [
             *       "GREETING=hello"
             *     ]
             */
            env?: string[];
            /**
             * @description Variables whose values are secrets. Needs `secret:read`.
             * @default []
             */
            secrets?: components["schemas"]["SecretReferenceDto"][];
            /** @description Files whose text is a secret. Needs `secret:read`. */
            files?: components["schemas"]["SecretFileDto"][];
            /**
             * @description Replaces the image's entrypoint, and drops its command. An empty list means none.
             * @example []
             */
            entrypoint?: string[];
            /**
             * @description Replaces the image's working directory.
             * @example
             */
            working_dir?: string;
            /**
             * @description Replaces the image's user.
             * @example
             */
            user?: string;
            /**
             * @description Replaces the image's command. No shell reads it.
             * @example [
             *       "sleep",
             *       "600"
             *     ]
             */
            cmd?: string[];
            /**
             * @description Runs an init as process 1. Turn this off for an image that has its own, such as s6.
             * @default true
             * @example true
             */
            init?: boolean;
            /**
             * @description Whether the instance is restarted when its command exits.
             * @default always
             * @example always
             * @enum {string}
             */
            restart_policy?: "always" | "on_failure" | "never";
            /** @description The check that decides whether the instance is `ready`. */
            readiness_check?: components["schemas"]["ReadinessCheckDto"];
            /**
             * @description Your own notes.
             * @default {}
             * @example {
             *       "owner": "payments"
             *     }
             */
            metadata?: {
                [key: string]: string;
            };
            /**
             * @description Tags, which lists can be filtered by.
             * @default {}
             * @example {
             *       "env": "staging"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /**
             * @description Volumes to mount. They outlive the instance.
             * @default []
             */
            volumes?: components["schemas"]["MountDto"][];
            /**
             * @description Groups of its VPC, whose rules are in force before it starts.
             * @default []
             * @example []
             */
            security_group_ids?: string[];
            /** @description What utilization is measured against, in place of the limits. */
            requests?: components["schemas"]["RequestsDto"];
            /**
             * @description The port that the balancer sends to. By default from `ports` or `readiness_check`, or 80.
             * @example 80
             */
            target_port?: number;
            /** @description Where Pods metrics are scraped. */
            metrics_endpoint?: components["schemas"]["MetricsEndpointDto"];
            /** @description Resources whose address and credentials members get as variables. */
            uses?: components["schemas"]["BindingDto"][];
            /**
             * @description Runs once, as a job, before any member from this template starts. If it fails, none does.
             * @example []
             */
            release_command?: string[];
            /**
             * @description Replaces the members when one of `secrets` gets a new version.
             * @example false
             */
            roll_on_secret_change?: boolean;
            /**
             * @description The commit that the image was built from, for the history.
             * @example
             */
            commit?: string;
        };
        MetricResultDto: {
            /**
             * @description Resource, ContainerResource, Pods, Object or External.
             * @example Resource
             */
            type: string;
            /**
             * @description What is measured, with its selector.
             * @example cpu
             */
            name: string;
            /**
             * @description As in the manifest.
             * @example {
             *       "type": "Utilization",
             *       "averageUtilization": 60
             *     }
             */
            target: {
                [key: string]: unknown;
            };
            /**
             * @description The current value, in the unit of the target. Null without a sample.
             * @example 90
             */
            value: number | null;
            /**
             * @description The sum over all replicas, in the metric's own unit.
             * @example 1.8
             */
            total: number | null;
            /**
             * @description The count that this metric alone recommends. Null if it could not be read.
             * @example 3
             */
            replicas: number | null;
            /**
             * @description The result in words.
             * @example cpu is at 90% of the requests against a target of 60%, so it asks for 3 replicas (1.5 × 2 replicas).
             */
            message: string;
        };
        DecisionDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description Its group.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            scaling_group_id: string;
            /**
             * Format: date-time
             * @description When the desired count changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description What changed the count.
             * @example autoscaler
             * @enum {string}
             */
            cause: "autoscaler" | "policy" | "schedule" | "forecast" | "request" | "user";
            /**
             * @description The desired count before.
             * @example 2
             */
            current_replicas: number;
            /**
             * @description The desired count after.
             * @example 3
             */
            desired_replicas: number;
            /**
             * @description The highest count that a metric recommended, before any limit.
             * @example 3
             */
            recommended_replicas: number | null;
            /**
             * @description The last rule that made the desired count differ from the recommended one.
             * @example ScaleUpLimit
             */
            limited_by: string | null;
            /** @description The metrics that the decision was based on. */
            metrics: components["schemas"]["MetricResultDto"][];
            /**
             * @description The steps, in plain words.
             * @example [
             *       "cpu is at 90% of the requests against a target of 60%, so it asks for 3 replicas (1.5 × 2 replicas).",
             *       "The count goes from 2 to 3 replicas."
             *     ]
             */
            explanation: string[];
        };
        RevisionDto: {
            /**
             * @description Its number, which was the group's `template_version`.
             * @example 2
             */
            revision: number;
            /**
             * @description `SUPERSEDED` means that another began before it had ended.
             * @example SUCCEEDED
             * @enum {string}
             */
            status: "IN_PROGRESS" | "SUCCEEDED" | "FAILED" | "SUPERSEDED";
            /**
             * @description Why it failed, or what its success does not prove. Otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description What asked for it.
             * @example update
             * @enum {string}
             */
            cause: "create" | "update" | "rollback" | "restart";
            /**
             * @description The revision that a rollback or a restart repeats.
             * @example 1
             */
            repeats?: number;
            /**
             * @description Its image.
             * @example cloudyard/toolbox
             */
            image: string;
            /**
             * @description The commit that the image was built from.
             * @example 9fceb02
             */
            commit?: string;
            /**
             * Format: uuid
             * @description The user or the service account that asked for it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            author_id?: string;
            /**
             * @description The last lines from the member or the release command that failed.
             * @example Error: …
             */
            last_output?: string;
            /**
             * @description The whole template.
             * @example {
             *       "image": "cloudyard/toolbox"
             *     }
             */
            template: {
                [key: string]: unknown;
            };
            /**
             * Format: date-time
             * @description When it was asked for.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: date-time
             * @description When it ended.
             * @example 2026-01-15T09:30:00.000Z
             */
            finished_at?: string;
        };
        RollbackDto: {
            /**
             * @description By default the latest earlier revision that succeeded.
             * @example 1
             */
            revision?: number;
        };
        EditEnvDto: {
            /**
             * @description Variables to add or change.
             * @default []
             * @example [
             *       "LOG_LEVEL=debug"
             *     ]
             */
            set?: string[];
            /**
             * @description The names of variables to remove.
             * @default []
             * @example []
             */
            unset?: string[];
        };
        GroupMemberDto: {
            /**
             * Format: uuid
             * @description Its instance.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            instance_id: string;
            /**
             * @description Its instance's name.
             * @example web-3f0c1a52
             */
            name: string;
            /**
             * @description Its address in the VPC.
             * @example 10.208.0.3
             */
            private_ip: string;
            /**
             * @description The member's state, as last observed.
             * @example ready
             * @enum {string}
             */
            state: "starting" | "ready" | "unready" | "leaving";
            /**
             * @description Why it is not ready, or why it is leaving; otherwise empty.
             * @example
             */
            state_reason: string;
            /**
             * @description Whether the member is kept through scale-in and rollouts.
             * @example false
             */
            protected: boolean;
            /**
             * @description The `template_version` that it was launched from.
             * @example 1
             */
            template_version: number;
            /**
             * Format: date-time
             * @description When it was launched.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
        };
        ProtectDto: {
            /**
             * @description Keeps the member through scale-in and rollouts. It is still replaced if it fails.
             * @example false
             */
            protected: boolean;
        };
        JobDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description The group whose template it runs from.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            group_id: string;
            /**
             * @description That template's revision.
             * @example 1
             */
            revision: number;
            /**
             * @description What asked for it.
             * @example request
             * @enum {string}
             */
            cause: "request" | "release" | "cron";
            /**
             * @description The command.
             * @example [
             *       "echo",
             *       "done"
             *     ]
             */
            cmd: string[];
            /**
             * @description `SUCCEEDED` means that the command exited with code 0.
             * @example SUCCEEDED
             * @enum {string}
             */
            status: "PENDING" | "RUNNING" | "SUCCEEDED" | "FAILED" | "CANCELED";
            /**
             * @description What it waits for, or why it did not succeed. Otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description The command's exit code, if it was seen to exit by itself.
             * @example 0
             */
            exit_code?: number;
            /**
             * Format: uuid
             * @description Its instance, until it ends.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            instance_id?: string;
            /**
             * @description How long it may take.
             * @example 3600
             */
            timeout_seconds: number;
            /**
             * Format: date-time
             * @description When it ended.
             * @example 2026-01-15T09:30:00.000Z
             */
            finished_at?: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        RunJobDto: {
            /**
             * @description The command. No shell reads it.
             * @example [
             *       "echo",
             *       "done"
             *     ]
             */
            cmd: string[];
            /**
             * @description The job is stopped, and fails, this long after it was asked for.
             * @default 3600
             * @example 3600
             */
            timeout_seconds?: number;
        };
        DeploymentDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example web
             */
            name: string;
            /**
             * Format: uuid
             * @description Its VPC.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id: string;
            /**
             * @description The name by which its VPC finds its members.
             * @example web
             */
            dns_name?: string;
            /**
             * Format: uuid
             * @description Its balancer.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            load_balancer_id?: string;
            /**
             * @description What new members run. While a rollout is halted, that is the last image that worked.
             * @example cloudyard/toolbox
             */
            image: string;
            /**
             * @description From the same template as `image`.
             * @example 0:80
             */
            ports?: string;
            /**
             * @description From the same template as `image`.
             * @example basic-2
             */
            instance_type: string;
            /**
             * @description Members that are running and not being removed.
             * @example 2
             */
            current_count: number;
            /**
             * @description Members that are ready, and registered with the balancer if there is one.
             * @example 2
             */
            ready_count: number;
            /**
             * @description What is in progress or blocks the group; otherwise empty.
             * @example
             */
            status_reason: string;
            /** @description Only the conditions that apply, out of QuotaExceeded, CapacityExceeded, LaunchFailing, RolloutHalted, BalancerUnavailable, MembersProtected, MembersRestarting. */
            conditions: components["schemas"]["ConditionDto"][];
            /**
             * @description Rounds of launches that have failed since one succeeded.
             * @example 0
             */
            failure_count: number;
            /**
             * Format: date-time
             * @description When a launch from its template last failed.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_failure_at?: string;
            /**
             * @description The last lines from the member or the release command that failed.
             * @example Error: …
             */
            last_output?: string;
            /**
             * @description Goes up with each change by a user. Send it in `If-Match`.
             * @example 1
             */
            version: number;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
            /**
             * @description `DEGRADED` means that it has a condition, or a member that is no longer ready.
             * @example READY
             * @enum {string}
             */
            status: "SCALING" | "READY" | "DEGRADED" | "DELETING";
            /**
             * @description The desired number of replicas.
             * @example 2
             */
            replicas: number;
        };
        CreateDeploymentDto: {
            /**
             * @description The image to run. It is pulled unless the host has it.
             * @example cloudyard/toolbox
             */
            image: string;
            /** @description For an image in a private registry. */
            registry_auth?: components["schemas"]["RegistryAuthDto"];
            /**
             * @description Sets the CPU and memory limits.
             * @default basic-2
             * @example basic-2
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description Cores, in place of the type's. 0 is unset.
             * @example 0.5
             */
            cpu_limit?: number;
            /**
             * @description Bytes, in place of the type's. 0 is unset.
             * @example 268435456
             */
            memory_limit?: number;
            /**
             * @description TCP ports to publish, as `host:container` with commas. Host port 0 picks one.
             * @example 0:80
             */
            ports?: string;
            /**
             * @description Takes its address from this subnet.
             * @example
             */
            subnet_id?: string;
            /** @description Restricts the hosts that it may be placed on. By default any host may be chosen. */
            placement?: components["schemas"]["PlacementDto"];
            /**
             * @description Environment variables.
             * @example [
             *       "GREETING=hello"
             *     ]
             */
            env?: string[];
            /**
             * @description Variables whose values are secrets. Needs `secret:read`.
             * @default []
             */
            secrets?: components["schemas"]["SecretReferenceDto"][];
            /** @description Files whose text is a secret. Needs `secret:read`. */
            files?: components["schemas"]["SecretFileDto"][];
            /**
             * @description Replaces the image's entrypoint, and drops its command. An empty list means none.
             * @example []
             */
            entrypoint?: string[];
            /**
             * @description Replaces the image's working directory.
             * @example
             */
            working_dir?: string;
            /**
             * @description Replaces the image's user.
             * @example
             */
            user?: string;
            /**
             * @description Replaces the image's command. No shell reads it.
             * @example [
             *       "sleep",
             *       "600"
             *     ]
             */
            cmd?: string[];
            /**
             * @description Runs an init as process 1. Turn this off for an image that has its own, such as s6.
             * @default true
             * @example true
             */
            init?: boolean;
            /**
             * @description Whether the instance is restarted when its command exits.
             * @default always
             * @example always
             * @enum {string}
             */
            restart_policy?: "always" | "on_failure" | "never";
            /** @description The check that decides whether the instance is `ready`. */
            readiness_check?: components["schemas"]["ReadinessCheckDto"];
            /**
             * @description Your own notes.
             * @default {}
             * @example {
             *       "owner": "payments"
             *     }
             */
            metadata?: {
                [key: string]: string;
            };
            /**
             * @description Tags, which lists can be filtered by.
             * @default {}
             * @example {
             *       "env": "staging"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /**
             * @description Volumes to mount. They outlive the instance.
             * @default []
             */
            volumes?: components["schemas"]["MountDto"][];
            /**
             * @description Groups of its VPC, whose rules are in force before it starts.
             * @default []
             * @example []
             */
            security_group_ids?: string[];
            /** @description What utilization is measured against, in place of the limits. */
            requests?: components["schemas"]["RequestsDto"];
            /**
             * @description The port that the balancer sends to. By default from `ports` or `readiness_check`, or 80.
             * @example 80
             */
            target_port?: number;
            /** @description Where Pods metrics are scraped. */
            metrics_endpoint?: components["schemas"]["MetricsEndpointDto"];
            /** @description Resources whose address and credentials members get as variables. */
            uses?: components["schemas"]["BindingDto"][];
            /**
             * @description Runs once, as a job, before any member from this template starts. If it fails, none does.
             * @example []
             */
            release_command?: string[];
            /**
             * @description Replaces the members when one of `secrets` gets a new version.
             * @example false
             */
            roll_on_secret_change?: boolean;
            /**
             * @description The commit that the image was built from, for the history.
             * @example
             */
            commit?: string;
            /**
             * @description How many extra members a rollout may run, in percent of the desired count, rounded up.
             * @default 25
             * @example 25
             */
            max_surge_percent?: number;
            /**
             * @description How long a member must stay ready before its launch has succeeded.
             * @default 3
             * @example 3
             */
            min_ready_seconds?: number;
            /**
             * @description A member that is not ready this long after its launch has failed.
             * @default 300
             * @example 300
             */
            start_timeout_seconds?: number;
            /**
             * @description A member that was ready is replaced after being unready for this long.
             * @default 30
             * @example 30
             */
            unready_timeout_seconds?: number;
            /**
             * @description How long a drained member has between its stop signal and being killed.
             * @default 30
             * @example 30
             */
            stop_grace_seconds?: number;
            /**
             * @description How long the balancer holds a client while no member is up. With 0, requests do not wake the group.
             * @default 30
             * @example 30
             */
            hold_seconds?: number;
            /**
             * @description How long one new member serves beside the old ones before a rollout. The rollout halts if its share of 5xx answers is worse.
             * @default 0
             * @example 0
             */
            canary_seconds?: number;
            /**
             * @description Unique in the tenant. Members are named after it.
             * @example web
             */
            name: string;
            /**
             * @description By default the balancer's, or the VPC named `default`.
             * @example
             */
            vpc_id?: string;
            /**
             * @description The name by which its VPC finds it. By default its `name`, if that is free.
             * @example
             */
            dns_name?: string;
            /**
             * @description The load balancer. Members are its targets while they are ready.
             * @example
             */
            load_balancer_id?: string;
            /**
             * @description How many to run, within the tenant's quota.
             * @example 2
             */
            replicas: number;
        };
        ScaleDto: {
            /**
             * @description How many to run, within the tenant's quota.
             * @example 2
             */
            replicas: number;
        };
        CurrentMetricDto: {
            /**
             * @description The metric's type, which says which of the other fields is present.
             * @example Resource
             */
            type: string;
            /**
             * @description As in the spec, with `current` for `target`.
             * @example {
             *       "name": "cpu",
             *       "current": {
             *         "averageUtilization": 90
             *       }
             *     }
             */
            resource?: {
                [key: string]: unknown;
            };
            /**
             * @description As in the spec, with `current` for `target`.
             * @example {
             *       "name": "cpu",
             *       "current": {
             *         "averageUtilization": 90
             *       }
             *     }
             */
            containerResource?: {
                [key: string]: unknown;
            };
            /**
             * @description As in the spec, with `current` for `target`.
             * @example {
             *       "name": "cpu",
             *       "current": {
             *         "averageUtilization": 90
             *       }
             *     }
             */
            pods?: {
                [key: string]: unknown;
            };
            /**
             * @description As in the spec, with `current` for `target`.
             * @example {
             *       "name": "cpu",
             *       "current": {
             *         "averageUtilization": 90
             *       }
             *     }
             */
            object?: {
                [key: string]: unknown;
            };
            /**
             * @description As in the spec, with `current` for `target`.
             * @example {
             *       "name": "cpu",
             *       "current": {
             *         "averageUtilization": 90
             *       }
             *     }
             */
            external?: {
                [key: string]: unknown;
            };
        };
        AutoscalerStatusDto: {
            /**
             * @description Members that are running.
             * @example 2
             */
            currentReplicas: number;
            /**
             * @description The group's desired count.
             * @example 3
             */
            desiredReplicas: number;
            /**
             * Format: date-time
             * @description When the desired count last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            lastScaleTime?: string;
            /** @description The metrics that have a sample. */
            currentMetrics: components["schemas"]["CurrentMetricDto"][];
            /** @description As in Kubernetes, plus `Forecasting` if the autoscaler is predictive. */
            conditions: components["schemas"]["ConditionDto"][];
            /**
             * Format: date-time
             * @description When a worker last evaluated the autoscaler.
             * @example 2026-01-15T09:30:00.000Z
             */
            lastEvaluationTime?: string;
            /** @description Each metric's own result. */
            metrics: components["schemas"]["MetricResultDto"][];
            /**
             * @description The steps, in plain words.
             * @example [
             *       "The count stays at 2 replicas."
             *     ]
             */
            explanation: string[];
        };
        AutoscalerDto: {
            /**
             * @description autoscaling/v1, v2beta1, v2beta2 or v2. Answers are in v2.
             * @example autoscaling/v2
             */
            apiVersion: string;
            /**
             * @description As in Kubernetes.
             * @example HorizontalPodAutoscaler
             */
            kind: string;
            /**
             * @description Its name, and the annotations that have a meaning here.
             * @example {
             *       "name": "web"
             *     }
             */
            metadata: {
                [key: string]: unknown;
            };
            /**
             * @description As in Kubernetes. The autoscaler scales the group, whatever `scaleTargetRef` names.
             * @example {
             *       "scaleTargetRef": {
             *         "apiVersion": "apps/v1",
             *         "kind": "Deployment",
             *         "name": "web"
             *       },
             *       "minReplicas": 1,
             *       "maxReplicas": 4,
             *       "metrics": [
             *         {
             *           "type": "Resource",
             *           "resource": {
             *             "name": "cpu",
             *             "target": {
             *               "type": "Utilization",
             *               "averageUtilization": 60
             *             }
             *           }
             *         }
             *       ]
             *     }
             */
            spec: {
                [key: string]: unknown;
            };
            /** @description The result of the last evaluation. */
            status: components["schemas"]["AutoscalerStatusDto"];
        };
        ManifestDto: {
            /**
             * @description autoscaling/v1, v2beta1, v2beta2 or v2. Answers are in v2.
             * @example autoscaling/v2
             */
            apiVersion: string;
            /**
             * @description As in Kubernetes.
             * @example HorizontalPodAutoscaler
             */
            kind: string;
            /**
             * @description Its name, and the annotations that have a meaning here.
             * @example {
             *       "name": "web"
             *     }
             */
            metadata: {
                [key: string]: unknown;
            };
            /**
             * @description As in Kubernetes. The autoscaler scales the group, whatever `scaleTargetRef` names.
             * @example {
             *       "scaleTargetRef": {
             *         "apiVersion": "apps/v1",
             *         "kind": "Deployment",
             *         "name": "web"
             *       },
             *       "minReplicas": 1,
             *       "maxReplicas": 4,
             *       "metrics": [
             *         {
             *           "type": "Resource",
             *           "resource": {
             *             "name": "cpu",
             *             "target": {
             *               "type": "Utilization",
             *               "averageUtilization": 60
             *             }
             *           }
             *         }
             *       ]
             *     }
             */
            spec: {
                [key: string]: unknown;
            };
        };
        CpuAutoscalerDto: {
            /**
             * @description The fewest members. By default the group's minimum, and at least 1.
             * @example 2
             */
            min?: number;
            /**
             * @description The most members.
             * @example 10
             */
            max: number;
            /**
             * @description The CPU use to hold members at, in percent of what each requests. By default the present target, or 80.
             * @example 60
             */
            cpu_percent?: number;
        };
        LoadPointDto: {
            /**
             * Format: date-time
             * @description When this load began.
             * @example 2026-01-15T09:30:00.000Z
             */
            time: string;
            /**
             * @description The sum over all members, by metric: cores, bytes or counts.
             * @example {
             *       "cpu": 1.8
             *     }
             */
            totals: {
                [key: string]: unknown;
            };
            /**
             * @description How many replicas this load needed, by the targets of that time.
             * @example 3.5
             */
            demand?: number;
        };
        LoadTargetDto: {
            /**
             * @description As in `totals`.
             * @example cpu
             */
            name: string;
            /**
             * @description What each replica is meant to carry, in the same unit.
             * @example 0.6
             */
            per_replica?: number;
            /**
             * @description What the total is meant to be, for a target that is not per replica.
             * @example 100
             */
            total?: number;
        };
        LoadDto: {
            /** @description Oldest first, and at most 500. A point without totals begins a gap. */
            points: components["schemas"]["LoadPointDto"][];
            /** @description The targets of the group's current manifest. */
            targets: components["schemas"]["LoadTargetDto"][];
        };
        PolicyDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description Its group.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            scaling_group_id: string;
            /**
             * @description Unique in its group.
             * @example cpu
             */
            name: string;
            /**
             * @description The kind of policy, which decides which of the other fields are present.
             * @example target_tracking
             * @enum {string}
             */
            type: "target_tracking" | "step" | "schedule";
            /**
             * @description The metric that the policy watches.
             * @example cpu
             * @enum {string}
             */
            metric_type?: "cpu" | "memory" | "requests_per_second" | "queue_messages" | "pods" | "external";
            /**
             * @description The metric's name, for `pods` and `external`.
             * @example open_orders
             */
            metric_name?: string;
            /**
             * @description Labels that select the metric's series.
             * @example {
             *       "shop": "eu"
             *     }
             */
            metric_labels?: {
                [key: string]: string;
            };
            /**
             * @description The queue, for `queue_messages`.
             * @example jobs
             */
            queue?: string;
            /**
             * @description The wait after each change that the policy makes.
             * @example 300
             */
            cooldown_sec?: number;
            /**
             * @description The target for each member.
             * @example 60
             */
            target_value?: number;
            /**
             * @description The most members to add at once.
             * @example 2
             */
            scale_out_step?: number;
            /**
             * @description The most members to remove at once.
             * @example 1
             */
            scale_in_step?: number;
            /**
             * @description How the metric compares with `threshold`.
             * @example >
             */
            operator?: string;
            /**
             * @description The value that the metric is compared with.
             * @example 80
             */
            threshold?: number;
            /**
             * @description Members to add, or below 0 to remove.
             * @example 2
             */
            adjustment?: number;
            /**
             * @description When the schedule's minimum begins to apply.
             * @example 0 8 * * mon-fri
             */
            schedule?: string;
            /**
             * @description The schedule's time zone.
             * @example UTC
             */
            timezone?: string;
            /**
             * @description How long the minimum applies after each tick.
             * @example 3600
             */
            duration_seconds?: number;
            /**
             * @description The minimum count during that time.
             * @example 3
             */
            min_instances?: number;
            /** @description The metric's latest result, or why there is none. Absent unless a worker has read it lately. */
            reading?: components["schemas"]["MetricResultDto"];
            /**
             * Format: date-time
             * @description When it last changed the count.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_scaled_at?: string;
        };
        CreatePolicyDto: {
            /**
             * @description Unique in its group.
             * @example cpu
             */
            name: string;
            /**
             * @description By default the type is inferred from the other fields.
             * @example target_tracking
             * @enum {string}
             */
            type?: "target_tracking" | "step" | "schedule";
            /**
             * @description The metric that the policy watches. A schedule has none.
             * @example cpu
             * @enum {string}
             */
            metric_type?: "cpu" | "memory" | "requests_per_second" | "queue_messages" | "pods" | "external";
            /**
             * @description The metric's name, for `pods` and `external`.
             * @example open_orders
             */
            metric_name?: string;
            /**
             * @description Labels that select the metric's series.
             * @example {
             *       "shop": "eu"
             *     }
             */
            metric_labels?: {
                [key: string]: string;
            };
            /**
             * @description The queue, for `queue_messages`.
             * @example jobs
             */
            queue?: string;
            /**
             * @description The wait after each change that the policy makes. By default 300.
             * @example 300
             */
            cooldown_sec?: number;
            /**
             * @description For `target_tracking`: the target for each member. `cpu` and `memory` are in percent.
             * @example 60
             */
            target_value?: number;
            /**
             * @description For `target_tracking`: the most members to add at once.
             * @example 2
             */
            scale_out_step?: number;
            /**
             * @description For `target_tracking`: the most members to remove at once.
             * @example 1
             */
            scale_in_step?: number;
            /**
             * @description For `step`: how the metric compares with `threshold`.
             * @example >
             * @enum {string}
             */
            operator?: ">" | ">=" | "<" | "<=";
            /**
             * @description For `step`: the value that the metric is compared with.
             * @example 80
             */
            threshold?: number;
            /**
             * @description For `step`: members to add, or below 0 to remove.
             * @example 2
             */
            adjustment?: number;
            /**
             * @description Five cron fields, or a name such as `@daily`.
             * @example 0 3 * * *
             */
            schedule?: string;
            /**
             * @description The IANA time zone that `schedule` is read in.
             * @example Europe/Berlin
             */
            timezone?: string;
            /**
             * @description For `schedule`: how long the minimum applies after each tick.
             * @example 3600
             */
            duration_seconds?: number;
            /**
             * @description For `schedule`: the minimum count during that time.
             * @example 3
             */
            min_instances?: number;
        };
        DescribedObjectDto: {
            /**
             * @description As in `describedObject`.
             * @example Service
             */
            kind: string;
            /**
             * @description As in `describedObject`.
             * @example checkout
             */
            name: string;
        };
        SampleDto: {
            /**
             * @description The metric's name, as manifests refer to it.
             * @example open_orders
             */
            metric: string;
            /**
             * @description The metric's current value.
             * @example 42
             */
            value: string | number;
            /**
             * @description What selectors match.
             * @example {
             *       "shop": "eu"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /** @description The object that the sample describes, for an Object metric. */
            object?: components["schemas"]["DescribedObjectDto"];
            /**
             * @description How long the sample stays fresh. By default 60.
             * @example 60
             */
            ttl_seconds?: number;
        };
        PushDto: {
            /**
             * @description The metric's name, as manifests refer to it.
             * @example open_orders
             */
            metric?: string;
            /**
             * @description The metric's current value.
             * @example 42
             */
            value?: string | number;
            /**
             * @description What selectors match.
             * @example {
             *       "shop": "eu"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /** @description The object that the sample describes, for an Object metric. */
            object?: components["schemas"]["DescribedObjectDto"];
            /**
             * @description How long the sample stays fresh. By default 60.
             * @example 60
             */
            ttl_seconds?: number;
            /** @description Several samples, in place of one. */
            metrics?: components["schemas"]["SampleDto"][];
        };
        EvaluationDto: {
            /**
             * @description The highest count that a metric recommends, before any limit.
             * @example 3
             */
            recommended_replicas: number | null;
            /**
             * @description The count that is decided.
             * @example 3
             */
            desired_replicas: number;
            /**
             * @description The last rule that made the desired count differ from the recommended one.
             * @example ScaleUpLimit
             */
            limited_by: string | null;
            /** @description As in Kubernetes. */
            conditions: components["schemas"]["ConditionDto"][];
            /** @description Each metric's own result. */
            metrics: components["schemas"]["MetricResultDto"][];
            /**
             * @description The steps, in plain words.
             * @example [
             *       "The count goes from 2 to 3 replicas."
             *     ]
             */
            explanation: string[];
        };
        ReplicaStateDto: {
            /**
             * @description The replica's name, which only messages use.
             * @default
             * @example web-0
             */
            name?: string;
            /**
             * @description The replica's phase, in any letter case.
             * @default running
             * @example running
             * @enum {string}
             */
            phase?: "running" | "pending" | "failed";
            /**
             * @description Whether the replica is being deleted.
             * @default false
             * @example false
             */
            deleting?: boolean;
            /**
             * @description Whether the replica passes its readiness check.
             * @default true
             * @example true
             */
            ready?: boolean;
            /**
             * @description When it started.
             * @default 3600
             * @example 3600
             */
            started_seconds_ago?: number;
            /**
             * @description When its readiness last changed. By default, when it started.
             * @example 60
             */
            ready_changed_seconds_ago?: number;
            /**
             * @description When its sample ended.
             * @default 0
             * @example 0
             */
            sample_age_seconds?: number;
            /**
             * @description How long its sample took.
             * @default 60
             * @example 60
             */
            sample_window_seconds?: number;
            /**
             * @description The replica's requests, by resource.
             * @default {}
             * @example {
             *       "cpu": "1"
             *     }
             */
            requests?: {
                [key: string]: unknown;
            };
            /**
             * @description The replica's usage, by resource. A resource that is left out has no sample.
             * @default {}
             * @example {
             *       "cpu": "900m"
             *     }
             */
            usage?: {
                [key: string]: unknown;
            };
            /**
             * @description The replica's value of each Pods metric.
             * @default {}
             * @example {
             *       "sessions": 12
             *     }
             */
            metrics?: {
                [key: string]: unknown;
            };
        };
        ObjectSampleDto: {
            /**
             * @description As in `describedObject`.
             * @example Ingress
             */
            kind: string;
            /**
             * @description As in `describedObject`.
             * @example front
             */
            name: string;
            /**
             * @description Its name.
             * @example requests_per_second
             */
            metric: string;
            /**
             * @description Left out for no sample.
             * @example 120
             */
            value?: string | number;
        };
        ExternalSampleDto: {
            /**
             * @description Its name.
             * @example queue_messages
             */
            metric: string;
            /**
             * @description What selectors match.
             * @default {}
             * @example {
             *       "queue": "jobs"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /**
             * @description Left out for no sample.
             * @example 300
             */
            value?: string | number;
        };
        RecommendationDto: {
            /**
             * @description How many seconds ago this happened.
             * @example 60
             */
            seconds_ago: number;
            /**
             * @description What the metrics asked for.
             * @example 4
             */
            replicas: number;
        };
        ScaleEventDto: {
            /**
             * @description How many seconds ago this happened.
             * @example 60
             */
            seconds_ago: number;
            /**
             * @description Replicas added, or below 0 removed.
             * @example 2
             */
            change: number;
        };
        ScalingHistoryDto: {
            /**
             * @description Earlier recommendations, for the stabilization windows.
             * @default []
             */
            recommendations?: components["schemas"]["RecommendationDto"][];
            /**
             * @description Earlier changes of the count, for the rate policies.
             * @default []
             */
            scale_events?: components["schemas"]["ScaleEventDto"][];
        };
        ControllerSettingsDto: {
            /**
             * @description The tolerance, unless the manifest sets one.
             * @default 0.1
             * @example 0.1
             */
            tolerance?: number;
            /**
             * @description The scale-down window, unless the manifest sets one.
             * @default 300
             * @example 300
             */
            downscale_stabilization_seconds?: number;
            /**
             * @description How long after a start CPU use may still be due to starting.
             * @default 300
             * @example 300
             */
            cpu_initialization_seconds?: number;
            /**
             * @description How long a replica may take to become ready for the first time.
             * @default 30
             * @example 30
             */
            initial_readiness_delay_seconds?: number;
        };
        EvaluateDto: {
            /**
             * @description A HorizontalPodAutoscaler, as an object or as YAML text.
             * @example {
             *       "apiVersion": "autoscaling/v2",
             *       "kind": "HorizontalPodAutoscaler",
             *       "metadata": {
             *         "name": "web"
             *       },
             *       "spec": {
             *         "scaleTargetRef": {
             *           "apiVersion": "apps/v1",
             *           "kind": "Deployment",
             *           "name": "web"
             *         },
             *         "minReplicas": 1,
             *         "maxReplicas": 4,
             *         "metrics": [
             *           {
             *             "type": "Resource",
             *             "resource": {
             *               "name": "cpu",
             *               "target": {
             *                 "type": "Utilization",
             *                 "averageUtilization": 60
             *               }
             *             }
             *           }
             *         ]
             *       }
             *     }
             */
            manifest: Record<string, unknown> | string;
            /**
             * @description The present count.
             * @example 2
             */
            current_replicas: number;
            /**
             * @description Each replica.
             * @default []
             */
            replicas?: components["schemas"]["ReplicaStateDto"][];
            /**
             * @description Object metrics.
             * @default []
             */
            object_metrics?: components["schemas"]["ObjectSampleDto"][];
            /**
             * @description External metrics.
             * @default []
             */
            external_metrics?: components["schemas"]["ExternalSampleDto"][];
            /** @description What happened before. By default, nothing. */
            history?: components["schemas"]["ScalingHistoryDto"];
            /** @description By default, Kubernetes' own. */
            settings?: components["schemas"]["ControllerSettingsDto"];
        };
        MomentDto: {
            /**
             * Format: date-time
             * @description When this step begins. A series in seconds begins in 1970.
             * @example 2026-01-15T09:30:00.000Z
             */
            time: string;
            /**
             * @description The same time, in seconds from the start of the series.
             * @example 600
             */
            seconds: number;
            /**
             * @description Replicas that are starting or ready.
             * @example 4
             */
            replicas: number;
            /**
             * @description Replicas that are ready.
             * @example 1
             */
            ready: number;
            /**
             * @description How many replicas the load needed. Null without a sample.
             * @example 3.5
             */
            demand: number | null;
        };
        SimulationDto: {
            /**
             * @description The replica hours that would be paid for, starting replicas included.
             * @example 2.25
             */
            replica_hours: number;
            /**
             * @description How long the load exceeded the ready replicas' target by more than the tolerance.
             * @example 30
             */
            under_provisioned_seconds: number;
            /**
             * @description How often the desired count changed.
             * @example 2
             */
            changes: number;
            /**
             * @description From the first point to the last.
             * @example 3600
             */
            duration_seconds: number;
            /**
             * @description The time between decisions that was used.
             * @example 15
             */
            step_seconds: number;
            /**
             * @description The startup time that was used.
             * @example 30
             */
            startup_seconds: number;
            /** @description The first step, and each at which a count changed. */
            timeline: components["schemas"]["MomentDto"][];
        };
        SimulateDto: {
            /**
             * @description The manifest to try. By default, the group's own.
             * @example {
             *       "apiVersion": "autoscaling/v2",
             *       "kind": "HorizontalPodAutoscaler",
             *       "metadata": {
             *         "name": "web"
             *       },
             *       "spec": {
             *         "scaleTargetRef": {
             *           "apiVersion": "apps/v1",
             *           "kind": "Deployment",
             *           "name": "web"
             *         },
             *         "minReplicas": 1,
             *         "maxReplicas": 4,
             *         "metrics": [
             *           {
             *             "type": "Resource",
             *             "resource": {
             *               "name": "cpu",
             *               "target": {
             *                 "type": "Utilization",
             *                 "averageUtilization": 60
             *               }
             *             }
             *           }
             *         ]
             *       }
             *     }
             */
            manifest?: Record<string, unknown> | string;
            /**
             * @description The group whose recorded load is replayed, unless there is a `series`.
             * @example
             */
            group_id?: string;
            /**
             * @description How many hours of the group's load to replay.
             * @default 24
             * @example 24
             */
            hours?: number;
            /**
             * @description CSV text, or a list of points: a `time`, and the total of each metric.
             * @example time,cpu
             *     0,0.5
             *     600,2.1
             *     1800,0.5
             *     3600,0.5
             */
            series?: string | unknown[];
            /**
             * @description The time until a new replica is ready. By default the group's, or 30.
             * @example 30
             */
            startup_seconds?: number;
            /**
             * @description The time between decisions. By default 15, or more for a long series.
             * @example 15
             */
            step_seconds?: number;
            /**
             * @description The count at the start. By default, what the first point needs.
             * @example 1
             */
            initial_replicas?: number;
            /** @description What utilization is measured against. By default the group's, or 1 core and 1Gi. */
            requests?: components["schemas"]["RequestsDto"];
            /** @description By default, Kubernetes' own. */
            settings?: components["schemas"]["ControllerSettingsDto"];
        };
        TaintDto: {
            /**
             * @description The key that work must tolerate.
             * @example dedicated
             */
            key: string;
            /**
             * @description Its value.
             * @example batch
             */
            value?: string;
            /**
             * @description The effect on work that does not tolerate the taint.
             * @default NoSchedule
             * @example NoSchedule
             * @enum {string}
             */
            effect?: "NoSchedule" | "PreferNoSchedule" | "NoExecute";
        };
        NodeGroupDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description Its cluster.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            cluster_id: string;
            /**
             * @description Unique in the cluster.
             * @example default-pool
             */
            name: string;
            /**
             * @description The size of each node.
             * @example standard-1
             */
            instance_type: string;
            /**
             * @description The autoscaler never shrinks the group below this.
             * @example 1
             */
            min_size: number;
            /**
             * @description The autoscaler never grows the group above this.
             * @example 10
             */
            max_size: number;
            /**
             * @description How many nodes the group should have.
             * @example 2
             */
            desired_size: number;
            /**
             * @description Its nodes that have joined, and have not left.
             * @example 2
             */
            current_size: number;
            /**
             * @description The labels of its nodes.
             * @example {
             *       "tier": "batch"
             *     }
             */
            labels: {
                [key: string]: string;
            };
            /** @description The taints of its nodes. */
            taints: components["schemas"]["TaintDto"][];
            /**
             * @description For the `priority` expander.
             * @example 0
             */
            priority: number;
            /**
             * @description Whether the group is being deleted. It is gone once its nodes have been drained.
             * @example false
             */
            deleting: boolean;
            /**
             * @description Why the autoscaler adds no nodes to the group for now.
             * @example A node did not join.
             */
            backoff_reason?: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        ClusterDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example apps
             */
            name: string;
            /**
             * Format: uuid
             * @description The VPC of its nodes.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id: string;
            /**
             * @description Its orchestrator.
             * @example kubernetes
             * @enum {string}
             */
            engine: "kubernetes" | "swarm";
            /**
             * @description The engine's version. It changes when an upgrade has finished.
             * @example 1.34
             */
            version: string;
            /**
             * @description The status stays `running` while the autoscaler adds or removes nodes.
             * @example running
             * @enum {string}
             */
            status: "pending" | "provisioning" | "running" | "upgrading" | "updating" | "repairing" | "failed" | "deleting";
            /**
             * @description What it waits for, or why it has failed.
             * @example
             */
            status_reason: string;
            /**
             * @description Why its last upgrade or restore failed.
             * @example The backup is damaged.
             */
            last_error?: string;
            /**
             * @description The control nodes' addresses in the VPC.
             * @example [
             *       "10.208.0.4"
             *     ]
             */
            control_plane_ips: string[];
            /**
             * @description The sum of the desired sizes of its node groups.
             * @example 2
             */
            worker_count: number;
            /** @description Its node groups. The first is `default-pool`. */
            node_groups: components["schemas"]["NodeGroupDto"][];
            /**
             * @description The address range of pods, or of Swarm's overlay networks.
             * @example 10.244.0.0/16
             */
            pod_cidr: string;
            /**
             * @description The address range of Kubernetes services.
             * @example 10.96.0.0/12
             */
            service_cidr: string;
            /**
             * @description Whether the rest of the VPC can reach only the cluster's API.
             * @example false
             */
            network_isolation: boolean;
            /**
             * @description Whether it has three control nodes.
             * @example false
             */
            ha_enabled: boolean;
            /**
             * @description The address of its API in the VPC.
             * @example 10.208.0.3:6443
             */
            api_server_lb_address: string;
            /**
             * @description The address of its API from outside the VPC.
             * @example 127.0.0.1:21000
             */
            endpoint?: string;
            /**
             * @description When backups are taken, in UTC.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How long backups are kept.
             * @example 7
             */
            backup_retention_days: number;
            /**
             * Format: date-time
             * @description When a user last changed it.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        CreateClusterDto: {
            /**
             * @description Unique in the tenant.
             * @example apps
             */
            name: string;
            /**
             * @description The VPC of its nodes. `default` is created if it does not exist.
             * @example default
             */
            vpc_id: string;
            /**
             * @description The orchestrator. `swarm` needs no image registry.
             * @default kubernetes
             * @example kubernetes
             * @enum {string}
             */
            engine?: "kubernetes" | "swarm";
            /**
             * @description By default the newest of `GET /cluster-versions`.
             * @example
             */
            version?: string;
            /**
             * @description The size of `default-pool`.
             * @default 2
             * @example 2
             */
            workers?: number;
            /**
             * @description The instance type of the control nodes, and of `default-pool`.
             * @default standard-1
             * @example standard-1
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description Lets the rest of the VPC reach only the cluster's API, and not its nodes.
             * @default false
             * @example false
             */
            network_isolation?: boolean;
            /**
             * @description Three control nodes in place of one.
             * @default false
             * @example false
             */
            ha?: boolean;
        };
        BundleDto: {
            /**
             * @description For `DOCKER_HOST`.
             * @example tcp://127.0.0.1:21000
             */
            docker_host: string;
            /**
             * @description For `ca.pem` in `DOCKER_CERT_PATH`.
             * @example -----BEGIN CERTIFICATE-----
             */
            ca: string;
            /**
             * @description For `cert.pem`.
             * @example -----BEGIN CERTIFICATE-----
             */
            cert: string;
            /**
             * @description For `key.pem`.
             * @example A private key, in PEM
             */
            key: string;
        };
        ClusterHealthDto: {
            /**
             * @description The status is `unknown` if no worker has observed the cluster lately.
             * @example healthy
             * @enum {string}
             */
            status: "healthy" | "degraded" | "down" | "unknown";
            /**
             * @description Whether its API answers.
             * @example true
             */
            api_server: boolean;
            /**
             * @description Control nodes and workers, including any that are missing.
             * @example 3
             */
            nodes_total: number;
            /**
             * @description The nodes that its API reports as ready.
             * @example 3
             */
            nodes_ready: number;
            /**
             * @description What is wrong or in progress.
             * @example A node is joining.
             */
            message?: string;
            /**
             * Format: date-time
             * @description When a worker last observed the cluster.
             * @example 2026-01-15T09:30:00.000Z
             */
            observed_at?: string;
        };
        ReleaseDto: {
            /**
             * @description The engine that this is a version of.
             * @example kubernetes
             * @enum {string}
             */
            engine: "kubernetes" | "swarm";
            /**
             * @description The version, as requests name it.
             * @example 1.34
             */
            version: string;
            /**
             * @description The image that nodes of this version run.
             * @example rancher/k3s:v1.34.1-k3s1
             */
            image: string;
        };
        ScaleClusterDto: {
            /**
             * @description The size of `default-pool`, within its bounds.
             * @example 3
             */
            workers: number;
        };
        NodeDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description The node's name in the cluster.
             * @example c1a2b3c-default-pool-2
             */
            name: string;
            /**
             * @description The node's role.
             * @example worker
             * @enum {string}
             */
            role: "control" | "worker";
            /**
             * Format: uuid
             * @description A worker's group.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            node_group_id?: string;
            /**
             * @description The node's address in the VPC.
             * @example 10.208.0.5
             */
            private_ip: string;
            /**
             * @description The version that the node should run.
             * @example 1.34
             */
            version: string;
            /**
             * @description The node's lifecycle phase.
             * @example active
             * @enum {string}
             */
            phase: "joining" | "active" | "cordoned" | "draining" | "leaving";
            /**
             * @description Whether the cluster's API last reported the node as ready.
             * @example true
             */
            ready: boolean;
        };
        CreateNodeGroupDto: {
            /**
             * @description The autoscaler never shrinks the group below this.
             * @example 0
             */
            min_size?: number;
            /**
             * @description The autoscaler never grows the group above this.
             * @example 5
             */
            max_size?: number;
            /**
             * @description How many nodes the group should have now.
             * @example 0
             */
            desired_size?: number;
            /**
             * @description The `priority` expander takes the highest first.
             * @example 0
             */
            priority?: number;
            /**
             * @description Unique in the cluster. It is part of its nodes' host names.
             * @example batch
             */
            name: string;
            /**
             * @description The size of each node.
             * @default standard-1
             * @example standard-1
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description Node labels, for selectors and constraints.
             * @default {}
             * @example {
             *       "tier": "batch"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /**
             * @description Node taints. Only Kubernetes has them.
             * @default []
             */
            taints?: components["schemas"]["TaintDto"][];
        };
        UpdateNodeGroupDto: {
            /**
             * @description The autoscaler never shrinks the group below this.
             * @example 0
             */
            min_size?: number;
            /**
             * @description The autoscaler never grows the group above this.
             * @example 5
             */
            max_size?: number;
            /**
             * @description How many nodes the group should have now.
             * @example 0
             */
            desired_size?: number;
            /**
             * @description The `priority` expander takes the highest first.
             * @example 0
             */
            priority?: number;
        };
        MisfitDto: {
            /**
             * @description The name of one of the pending pods or tasks.
             * @example default/trainer-0
             */
            work: string;
            /**
             * @description How many pods or tasks have the same reason.
             * @example 1
             */
            count: number;
            /**
             * @description Why no node is added.
             * @example No group can take the workload. default-pool is at its max_size of 10.
             */
            reason: string;
        };
        NodeVerdictDto: {
            /**
             * @description The node's name.
             * @example c1a2b3c-default-pool-2
             */
            node: string;
            /**
             * @description A node is `unneeded` until `scale_down_after_seconds` have passed, and is then `removed`.
             * @example needed
             * @enum {string}
             */
            fate: "needed" | "unneeded" | "removed";
            /**
             * @description Why the node stays or is removed.
             * @example The node's group would fall below its min_size.
             */
            reason: string;
        };
        ClusterAutoscalerDto: {
            /**
             * @description Whether the autoscaler acts.
             * @example true
             */
            enabled: boolean;
            /**
             * @description How the autoscaler chooses which group to grow.
             * @example least_waste
             * @enum {string}
             */
            expander: "least_waste" | "priority" | "price";
            /**
             * @description A node may be removed while its work requests less than this share of it.
             * @example 0.5
             */
            scale_down_threshold: number;
            /**
             * @description A node is removed once it has been unneeded for this long.
             * @example 600
             */
            scale_down_after_seconds: number;
            /** @description Pending work for which the autoscaler can add no node. */
            unplaceable: components["schemas"]["MisfitDto"][];
            /** @description The decision about each worker. Empty while scaling down is suspended. */
            nodes: components["schemas"]["NodeVerdictDto"][];
        };
        SetClusterAutoscalerDto: {
            /**
             * @description Whether the autoscaler acts. A new cluster has it on.
             * @example false
             */
            enabled?: boolean;
            /**
             * @description How the autoscaler chooses which group to grow.
             * @example least_waste
             * @enum {string}
             */
            expander?: "least_waste" | "priority" | "price";
            /**
             * @description A node may be removed while its work requests less than this share of it.
             * @example 0.5
             */
            scale_down_threshold?: number;
            /**
             * @description A node is removed once it has been unneeded for this long.
             * @example 600
             */
            scale_down_after_seconds?: number;
        };
        NodeDecisionDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description What was decided. `keep` cancels a removal.
             * @example scale_up
             * @enum {string}
             */
            action: "scale_up" | "scale_down" | "keep" | "no_fit" | "back_off";
            /**
             * @description The group that it concerns.
             * @example default-pool
             */
            node_group?: string;
            /**
             * @description The nodes that it concerns.
             * @example [
             *       "c1a2b3c-default-pool-4"
             *     ]
             */
            nodes: string[];
            /**
             * @description Why, in words.
             * @example 3 pending, such as web.4, need 1 more in default-pool.
             */
            reason: string;
        };
        UpgradeClusterDto: {
            /**
             * @description The new version. It must be higher, by at most one minor version.
             * @example 1.34
             */
            version: string;
        };
        ClusterBackupDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Identifies the backup in a restore request.
             * @example clusters/3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10/backups/3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            backup_path: string;
            /**
             * @description What requested the backup.
             * @example manual
             * @enum {string}
             */
            source: "manual" | "schedule" | "upgrade";
            /**
             * @description Only an `available` backup can be restored.
             * @example available
             * @enum {string}
             */
            status: "pending" | "available" | "failed";
            /**
             * @description Why the backup failed.
             * @example
             */
            status_reason: string;
            /**
             * @description The cluster's version when the backup was taken.
             * @example 1.34
             */
            version?: string;
            /**
             * @description The size of the stored backup.
             * @example 1048576
             */
            size_bytes?: number;
        };
        RestoreClusterDto: {
            /**
             * @description The `backup_path` or the id of one of this cluster's backups.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            backup_path: string;
        };
        ClusterBackupPolicyDto: {
            /**
             * @description Five cron fields, in UTC. `""` ends the schedule.
             * @example 0 3 * * *
             */
            schedule?: string;
            /**
             * @description How long backups are kept. The newest one is always kept.
             * @example 7
             */
            retention_days?: number;
        };
        PipelineRolloutDto: {
            /**
             * @description The scaling group. Needs `asg:update`.
             * @example web
             */
            group_id: string;
            /**
             * @description The group's new image, in which `$CLOUDYARD_COMMIT`, `$CLOUDYARD_SHORT_COMMIT`, `$CLOUDYARD_RUN_NUMBER` and `$CLOUDYARD_IMAGE` are filled in.
             * @example registry.example.com/team/shop:$CLOUDYARD_COMMIT
             */
            image: string;
        };
        BuildSecretDto: {
            /**
             * @description The `id` in `RUN --mount=type=secret,id=…`.
             * @example npmrc
             */
            id: string;
            /**
             * @description The secret that is its value.
             * @example npm-token
             */
            secret_id: string;
        };
        BuildRegistryDto: {
            /**
             * @description The registry, as images' names have it, or `docker.io`.
             * @example registry.example.com
             */
            host: string;
            /**
             * @description The account.
             * @example deploy
             */
            username: string;
            /**
             * @description The secret that is its password or token.
             * @example registry-token
             */
            secret_id: string;
        };
        BuildOptionsDto: {
            /**
             * @description The image's name in the store.
             * @example shop
             */
            name: string;
            /**
             * @description The folder inside the context to build. By default its root.
             * @example .
             */
            path?: string;
            /**
             * @description Relative to `path`. By default `Dockerfile`, or else one that is generated for Node.js or Python.
             * @example Dockerfile
             */
            dockerfile?: string;
            /**
             * @description The stage to build. By default the last.
             * @example
             */
            target?: string;
            /**
             * @description Values for `ARG`. The image's history shows them.
             * @example {
             *       "VERSION": "1.2"
             *     }
             */
            args?: {
                [key: string]: string;
            };
            /** @description Secrets that `RUN` can mount. Needs `secret:read`. */
            secrets?: components["schemas"]["BuildSecretDto"][];
            /** @description Logins for private images in `FROM`. Needs `secret:read`. */
            registries?: components["schemas"]["BuildRegistryDto"][];
            /**
             * @description Empties the layer cache first.
             * @example false
             */
            no_cache?: boolean;
        };
        PipelineDeployDto: {
            /**
             * @description The application's name.
             * @example shop
             */
            name: string;
            /**
             * @description Its stack file or Compose file. By default as `cloudyard deploy` finds it.
             * @example
             */
            file?: string;
            /**
             * @description Deploys without the Compose keys that cannot be honoured.
             * @example false
             */
            ignore_unsupported?: boolean;
            /**
             * @description Gives the resources names and a VPC of their own.
             * @example
             */
            environment?: string;
            /**
             * @description The value of `${DOMAIN}`.
             * @example
             */
            domain?: string;
            /**
             * @description Deletes what has left the file, unless it holds data.
             * @example false
             */
            prune?: boolean;
        };
        PipelineRegistryAuthDto: {
            /**
             * @description The account.
             * @example deploy
             */
            username: string;
            /**
             * @description The secret that is its password or token.
             * @example registry-token
             */
            secret_id: string;
        };
        PipelineStepConfigDto: {
            /**
             * @description Unique in its stage.
             * @example unit
             */
            name: string;
            /**
             * @description The image that the step runs in, which may be `$CLOUDYARD_IMAGE`. It needs `/bin/sh`.
             * @example cloudyard/toolbox
             */
            image?: string;
            /**
             * @description Run in order by one shell, in `/workspace`, until one fails.
             * @example [
             *       "ls"
             *     ]
             */
            commands?: string[];
            /** @description Rolls out an image to a scaling group, in place of `image` and `commands`. */
            rollout?: components["schemas"]["PipelineRolloutDto"];
            /** @description Builds an image from the workspace, in place of `image` and `commands`. Needs `build:run`. */
            build?: components["schemas"]["BuildOptionsDto"];
            /** @description Deploys the workspace as a stack, with the step's variables, in place of `image` and `commands`. Needs `stack:apply`. */
            deploy?: components["schemas"]["PipelineDeployDto"];
            /**
             * @description Environment variables, which override the pipeline's.
             * @example {
             *       "NODE_ENV": "test"
             *     }
             */
            environment?: {
                [key: string]: string;
            };
            /** @description Secrets for this step alone. Needs `secret:read`. */
            secrets?: components["schemas"]["SecretReferenceDto"][];
            /** @description For an image in a private registry. */
            registry_auth?: components["schemas"]["PipelineRegistryAuthDto"];
            /**
             * @description Its CPU and memory limits. By default basic-2.
             * @example basic-1
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description The step's time limit, from its start. By default only the run's applies.
             * @example 600
             */
            timeout_seconds?: number;
        };
        PipelineStageDto: {
            /**
             * @description Unique in the pipeline.
             * @example test
             */
            name: string;
            /** @description The stage's steps, which run in parallel. */
            steps: components["schemas"]["PipelineStepConfigDto"][];
        };
        PipelinePreviewsDto: {
            /**
             * @description The application's name.
             * @example shop
             */
            name: string;
            /**
             * @description Its stack file or Compose file. By default as `cloudyard deploy` finds it.
             * @example
             */
            file?: string;
            /**
             * @description Deploys without the Compose keys that cannot be honoured.
             * @example false
             */
            ignore_unsupported?: boolean;
            /**
             * @description Each preview's host is under this. By default the apps domain.
             * @example
             */
            parent_domain?: string;
            /**
             * @description The stack's variables. A preview gets none of the pipeline's.
             * @example {
             *       "NODE_ENV": "test"
             *     }
             */
            environment?: {
                [key: string]: string;
            };
            /** @description Variables that a fork gets only once it is approved. Needs `secret:read`. */
            secrets?: components["schemas"]["SecretReferenceDto"][];
            /**
             * @description A group with no request for this long sleeps. By default 600.
             * @example 600
             */
            sleep_after_seconds?: number;
            /**
             * @description Further pull requests get no preview. By default 10.
             * @example 10
             */
            max_previews?: number;
        };
        PipelineConfigDto: {
            /** @description The stages, which run in order until one fails. */
            stages: components["schemas"]["PipelineStageDto"][];
            /**
             * @description Variables of every step.
             * @example {
             *       "NODE_ENV": "test"
             *     }
             */
            environment?: {
                [key: string]: string;
            };
            /** @description Secrets of every step. Needs `secret:read`. */
            secrets?: components["schemas"]["SecretReferenceDto"][];
            /**
             * @description The time limit of a whole run, from its start. By default 3600.
             * @example 600
             */
            timeout_seconds?: number;
            /**
             * @description How many commits to fetch: by default 1, and 0 for all, with tags.
             * @example 1
             */
            fetch_depth?: number;
            /**
             * @description Checks out submodules too, and theirs.
             * @example false
             */
            submodules?: boolean;
            /** @description Gives each pull request to the branch a preview. Needs `stack:apply` and `stack:delete`. */
            previews?: components["schemas"]["PipelinePreviewsDto"];
        };
        PipelineDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example shop
             */
            name: string;
            /**
             * @description The repository that runs check out.
             * @example https://git.example.com/team/shop.git
             */
            repository_url: string;
            /**
             * @description The branch that it follows.
             * @example main
             */
            branch: string;
            /**
             * Format: uuid
             * @description The secret that holds its token.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            git_token_secret_id?: string;
            /**
             * @description The user name that is sent with the token.
             * @example deploy
             */
            git_username?: string;
            /**
             * Format: uuid
             * @description The secret that holds its SSH key.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            git_ssh_key_secret_id?: string;
            /**
             * @description The SSH servers that it trusts.
             * @example git.example.com ssh-ed25519 AAAAC3Nza…
             */
            git_known_hosts?: string;
            /**
             * @description Whether it has a webhook secret.
             * @example true
             */
            webhook_enabled: boolean;
            /**
             * Format: uuid
             * @description The VPC that steps run in.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id: string;
            /** @description What a run does. Secrets and groups are named by id. */
            config: components["schemas"]["PipelineConfigDto"];
            /**
             * @description `DELETED` while its last run is being stopped.
             * @example ACTIVE
             * @enum {string}
             */
            status: "ACTIVE" | "PAUSED" | "DELETED";
            /**
             * @description Counts the changes that users have made.
             * @example 1
             */
            version: number;
            /**
             * Format: date-time
             * @description When a user last changed it.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        CreatePipelineDto: {
            /**
             * @description Unique in the tenant.
             * @example shop
             */
            name: string;
            /**
             * @description The repository, which is fetched from inside the VPC.
             * @example https://git.example.com/team/shop.git
             */
            repository_url: string;
            /**
             * @description Pushes to this branch start a run, and a run without a commit checks it out.
             * @default main
             * @example main
             */
            branch?: string;
            /**
             * @description The secret that holds a token for a private repository. Needs `secret:read`.
             * @example
             */
            git_token_secret_id?: string;
            /**
             * @description The user name that is sent with the token. By default `x-access-token`.
             * @example
             */
            git_username?: string;
            /**
             * @description The secret that holds a private key for SSH. Needs `secret:read`.
             * @example
             */
            git_ssh_key_secret_id?: string;
            /**
             * @description The SSH server's public keys, as `ssh-keyscan` prints them.
             * @example
             */
            git_known_hosts?: string;
            /**
             * @description Without one, webhooks are refused. Stored encrypted, and never shown.
             * @example
             */
            webhook_secret?: string;
            /**
             * @description The VPC that steps run in. By default the one named `default`, created if need be.
             * @example
             */
            vpc_id?: string;
            /** @description What a run does. A pipeline without a config cannot run. */
            config?: components["schemas"]["PipelineConfigDto"];
        };
        UpdatePipelineDto: {
            /**
             * @description Unique in the tenant.
             * @example shop
             */
            name?: string;
            /**
             * @description The repository, which is fetched from inside the VPC.
             * @example https://git.example.com/team/shop.git
             */
            repository_url?: string;
            /**
             * @description Pushes to this branch start a run, and a run without a commit checks it out.
             * @example main
             */
            branch?: string;
            /**
             * @description The secret that holds a token for a private repository. Needs `secret:read`.
             * @example
             */
            git_token_secret_id?: string;
            /**
             * @description The user name that is sent with the token. By default `x-access-token`.
             * @example
             */
            git_username?: string;
            /**
             * @description The secret that holds a private key for SSH. Needs `secret:read`.
             * @example
             */
            git_ssh_key_secret_id?: string;
            /**
             * @description The SSH server's public keys, as `ssh-keyscan` prints them.
             * @example
             */
            git_known_hosts?: string;
            /**
             * @description Without one, webhooks are refused. Stored encrypted, and never shown.
             * @example
             */
            webhook_secret?: string;
            /**
             * @description The VPC that steps run in. By default the one named `default`, created if need be.
             * @example
             */
            vpc_id?: string;
            /** @description What a run does. A pipeline without a config cannot run. */
            config?: components["schemas"]["PipelineConfigDto"];
            /**
             * @description A paused pipeline takes no new run.
             * @example ACTIVE
             * @enum {string}
             */
            status?: "ACTIVE" | "PAUSED";
            /**
             * @description Removes the git token.
             * @example false
             */
            clear_git_token?: boolean;
            /**
             * @description Removes the SSH key.
             * @example false
             */
            clear_git_ssh_key?: boolean;
            /**
             * @description Removes the webhook secret.
             * @example false
             */
            clear_webhook_secret?: boolean;
        };
        PushAnswerDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id?: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id?: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id?: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at?: string;
            /**
             * Format: uuid
             * @description Its pipeline.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            pipeline_id?: string;
            /**
             * @description The run's number among its pipeline's runs.
             * @example 1
             */
            number?: number;
            /**
             * @description The branch that its pipeline followed.
             * @example main
             */
            branch?: string;
            /**
             * @description The hash as requested, and the full hash once the commit is checked out.
             * @example da1560886d4f094c3e6c9ef40349f7d38b5d27d7
             */
            commit_hash?: string;
            /**
             * @description What requested the run.
             * @example MANUAL
             * @enum {string}
             */
            trigger_type?: "MANUAL" | "WEBHOOK";
            /**
             * Format: uuid
             * @description The run that it repeats.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            rerun_of?: string;
            /**
             * @description What it is doing or waiting for, or why it did not succeed.
             * @example Running test/unit.
             */
            status_reason?: string;
            /**
             * Format: date-time
             * @description When it left the queue.
             * @example 2026-01-15T09:30:00.000Z
             */
            started_at?: string;
            /**
             * Format: date-time
             * @description When it ended.
             * @example 2026-01-15T09:30:00.000Z
             */
            finished_at?: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at?: string;
            /** @description Its health, in the same words for every kind. */
            observed?: components["schemas"]["ObservedDto"];
            /**
             * @description `ignored` comes alone, and `meta.warnings` says why. So does `accepted`, for a pull request.
             * @example QUEUED
             * @enum {string}
             */
            status: "QUEUED" | "RUNNING" | "SUCCEEDED" | "FAILED" | "CANCELED" | "ignored" | "accepted";
        };
        PipelineRunDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description Its pipeline.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            pipeline_id: string;
            /**
             * @description The run's number among its pipeline's runs.
             * @example 1
             */
            number: number;
            /**
             * @description The branch that its pipeline followed.
             * @example main
             */
            branch: string;
            /**
             * @description The hash as requested, and the full hash once the commit is checked out.
             * @example da1560886d4f094c3e6c9ef40349f7d38b5d27d7
             */
            commit_hash: string;
            /**
             * @description What requested the run.
             * @example MANUAL
             * @enum {string}
             */
            trigger_type: "MANUAL" | "WEBHOOK";
            /**
             * Format: uuid
             * @description The run that it repeats.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            rerun_of?: string;
            /**
             * @description A run ends only once its containers are gone.
             * @example RUNNING
             * @enum {string}
             */
            status: "QUEUED" | "RUNNING" | "SUCCEEDED" | "FAILED" | "CANCELED";
            /**
             * @description What it is doing or waiting for, or why it did not succeed.
             * @example Running test/unit.
             */
            status_reason: string;
            /**
             * Format: date-time
             * @description When it left the queue.
             * @example 2026-01-15T09:30:00.000Z
             */
            started_at?: string;
            /**
             * Format: date-time
             * @description When it ended.
             * @example 2026-01-15T09:30:00.000Z
             */
            finished_at?: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        StartRunDto: {
            /**
             * @description A full or abbreviated hash. By default, the head of the branch at the time of the checkout.
             * @example
             */
            commit_hash?: string;
            /**
             * @description A label for what requested the run.
             * @default MANUAL
             * @example MANUAL
             * @enum {string}
             */
            trigger_type?: "MANUAL" | "WEBHOOK";
        };
        PipelineStepDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description Its run.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            build_id: string;
            /**
             * @description Its stage's name.
             * @example test
             */
            stage: string;
            /**
             * @description Its name.
             * @example unit
             */
            name: string;
            /**
             * @description The image that the step runs in, rolls out or has built.
             * @example cloudyard/toolbox
             */
            image: string;
            /**
             * @description The commands that the step runs.
             * @example [
             *       "ls"
             *     ]
             */
            commands: string[];
            /**
             * Format: uuid
             * @description The build that a build step has started.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            image_build_id?: string;
            /**
             * Format: uuid
             * @description The run of a stack that a deploy step has started.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            stack_run_id?: string;
            /**
             * Format: uuid
             * @description The scaling group that the step rolls out to.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            group_id?: string;
            /**
             * @description A step is `SKIPPED` if the run ended before the step began.
             * @example RUNNING
             * @enum {string}
             */
            status: "QUEUED" | "RUNNING" | "SUCCEEDED" | "FAILED" | "CANCELED" | "SKIPPED";
            /**
             * @description What it waits for, or why it ended as it did.
             * @example
             */
            status_reason: string;
            /**
             * @description Its shell's exit code.
             * @example 0
             */
            exit_code?: number;
            /**
             * Format: date-time
             * @description When it began.
             * @example 2026-01-15T09:30:00.000Z
             */
            started_at?: string;
            /**
             * Format: date-time
             * @description When it ended.
             * @example 2026-01-15T09:30:00.000Z
             */
            finished_at?: string;
            /**
             * Format: date-time
             * @description When its run was asked for.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        PipelineLogDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description Its run.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            build_id: string;
            /**
             * Format: uuid
             * @description The step that printed it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            step_id: string;
            /**
             * @description Any number of lines. A step's chunks, joined in order, are its output.
             * @example ok
             */
            content: string;
            /**
             * Format: date-time
             * @description When it was collected.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
        };
        BuildContextDto: {
            /**
             * @description The SHA-256 of its bytes.
             * @example 9f86d0819f86d0819f86d0819f86d0819f86d0819f86d0819f86d0819f86d081
             */
            digest: string;
            /**
             * @description Its size as it was uploaded.
             * @example 20480
             */
            size_bytes: number;
        };
        BuildDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Its image's name in the store.
             * @example shop
             */
            name: string;
            /**
             * @description The digest of its context.
             * @example 9f86d0819f86d0819f86d0819f86d0819f86d0819f86d0819f86d0819f86d081
             */
            context: string;
            /**
             * @description The folder inside the context that it builds.
             * @example .
             */
            path: string;
            /**
             * @description The Dockerfile that was asked for.
             * @example Dockerfile
             */
            dockerfile?: string;
            /**
             * @description The stage that was asked for.
             * @example runtime
             */
            target?: string;
            /**
             * @description Its values for `ARG`.
             * @example {
             *       "VERSION": "1.2"
             *     }
             */
            args: {
                [key: string]: string;
            };
            /** @description The secrets that it can mount. */
            secrets: components["schemas"]["BuildSecretDto"][];
            /**
             * Format: uuid
             * @description The VPC that it runs in.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id: string;
            /**
             * @description The scope of its layer cache.
             * @example
             */
            cache_scope: string;
            /**
             * @description The commit that its context is from.
             * @example da1560886d4f094c3e6c9ef40349f7d38b5d27d7
             */
            commit?: string;
            /**
             * @description Its CPU and memory limits.
             * @example standard-1
             */
            instance_type: string;
            /**
             * @description Its time limit.
             * @example 3600
             */
            timeout_seconds: number;
            /**
             * @description A build ends only once its container is gone.
             * @example RUNNING
             * @enum {string}
             */
            status: "QUEUED" | "RUNNING" | "SUCCEEDED" | "FAILED" | "CANCELED";
            /**
             * @description What it is doing or waiting for, or why it did not succeed.
             * @example
             */
            status_reason: string;
            /**
             * @description Once it has succeeded, its image.
             * @example cloudyard.internal/3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10/shop@sha256:5d41402a5d41402a5d41402a5d41402a5d41402a5d41402a5d41402a5d41402a
             */
            image?: string;
            /**
             * @description Once it has succeeded, the TCP ports that its image exposes.
             * @example [
             *       3000
             *     ]
             */
            exposed_ports?: number[];
            /**
             * Format: date-time
             * @description When its container started.
             * @example 2026-01-15T09:30:00.000Z
             */
            started_at?: string;
            /**
             * Format: date-time
             * @description When it ended.
             * @example 2026-01-15T09:30:00.000Z
             */
            finished_at?: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        CreateBuildDto: {
            /**
             * @description The image's name in the store.
             * @example shop
             */
            name: string;
            /**
             * @description The folder inside the context to build. By default its root.
             * @example .
             */
            path?: string;
            /**
             * @description Relative to `path`. By default `Dockerfile`, or else one that is generated for Node.js or Python.
             * @example Dockerfile
             */
            dockerfile?: string;
            /**
             * @description The stage to build. By default the last.
             * @example
             */
            target?: string;
            /**
             * @description Values for `ARG`. The image's history shows them.
             * @example {
             *       "VERSION": "1.2"
             *     }
             */
            args?: {
                [key: string]: string;
            };
            /** @description Secrets that `RUN` can mount. Needs `secret:read`. */
            secrets?: components["schemas"]["BuildSecretDto"][];
            /** @description Logins for private images in `FROM`. Needs `secret:read`. */
            registries?: components["schemas"]["BuildRegistryDto"][];
            /**
             * @description Empties the layer cache first.
             * @example false
             */
            no_cache?: boolean;
            /**
             * @description The digest of an uploaded context.
             * @example 9f86d0819f86d0819f86d0819f86d0819f86d0819f86d0819f86d0819f86d081
             */
            context: string;
            /**
             * @description The VPC that it runs in. By default the one named `default`.
             * @example
             */
            vpc_id?: string;
            /**
             * @description Builds with different scopes share no layer cache.
             * @example
             */
            cache_scope?: string;
            /**
             * @description For code that is not trusted: it cannot use the tenant's stored images.
             * @example false
             */
            no_stored_images?: boolean;
            /**
             * @description The commit that the context is from, for the record.
             * @example
             */
            commit?: string;
            /**
             * @description Its CPU and memory limits. By default standard-1.
             * @example basic-1
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description Its time limit, from this request. By default 3600.
             * @example 600
             */
            timeout_seconds?: number;
        };
        PreviewDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description That of its stack.
             * @example shop-pr-12
             */
            name: string;
            /**
             * Format: uuid
             * @description The pipeline whose webhook made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            pipeline_id: string;
            /**
             * @description The pull request's number.
             * @example 12
             */
            number: number;
            /**
             * @description The pull request's head.
             * @example da1560886d4f094c3e6c9ef40349f7d38b5d27d7
             */
            commit: string;
            /**
             * @description The last commit that was deployed.
             * @example da1560886d4f094c3e6c9ef40349f7d38b5d27d7
             */
            deployed_commit?: string;
            /**
             * @description Its head is in another repository.
             * @example false
             */
            from_fork: boolean;
            /**
             * @description Whether `commit` gets secrets and data.
             * @example true
             */
            trusted: boolean;
            /**
             * @description How the deploy of `commit` stands. Its resources show their own health.
             * @example DEPLOYED
             * @enum {string}
             */
            status: "DEPLOYING" | "DEPLOYED" | "FAILED" | "DELETING";
            /**
             * @description Its address, once it has been deployed.
             * @example https://shop-pr-12.localhost
             */
            url?: string;
            /**
             * Format: uuid
             * @description Its stack.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            stack_id?: string;
            /**
             * Format: uuid
             * @description That stack's run for `commit`, whose steps name its builds.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            stack_run_id?: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        ApprovePreviewDto: {
            /**
             * @description The commit that you have read. It must be the head of the pull request.
             * @example da1560886d4f094c3e6c9ef40349f7d38b5d27d7
             */
            commit: string;
        };
        VpcDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example staging
             */
            name: string;
            /**
             * @description Its addresses.
             * @example 10.20.0.0/16
             */
            cidr_block: string;
            /**
             * @description The Docker network's id; empty until there is one.
             * @example 7d86d31b1478
             */
            network_id: string;
            /**
             * @description Whether its resources can be placed on any host.
             * @example false
             */
            spans_hosts: boolean;
            /**
             * @description As last observed.
             * @example active
             * @enum {string}
             */
            status: "creating" | "active" | "deleting" | "failed";
            /**
             * @description What holds it up, or why it failed; otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description Its name for policies.
             * @example arn:cloudyard:vpc:local:3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10:vpc/3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            arn: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        CreateVpcDto: {
            /**
             * @description Unique in the tenant.
             * @example staging
             */
            name: string;
            /**
             * @description Private, /16 to /28. By default a free /20.
             * @example 10.20.0.0/16
             */
            cidr_block?: string;
        };
        RenameVpcDto: {
            /**
             * @description Unique in the tenant.
             * @example staging
             */
            name: string;
        };
        SubnetDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description The VPC that it is a part of.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id: string;
            /**
             * @description Unique in the tenant.
             * @example staging-web
             */
            name: string;
            /**
             * @description Its addresses.
             * @example 10.20.1.0/24
             */
            cidr_block: string;
            /**
             * @description A label.
             * @example a
             */
            availability_zone: string;
            /**
             * @description Its instances' default route, which is the VPC's.
             * @example 10.20.0.1
             */
            gateway_ip: string;
            /**
             * @description Its name for policies.
             * @example arn:cloudyard:vpc:local:3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10:subnet/3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            arn: string;
            /**
             * @description A subnet is only a range, so it is usable at once.
             * @example available
             * @enum {string}
             */
            status: "available";
        };
        CreateSubnetDto: {
            /**
             * @description Unique in the tenant.
             * @example staging-web
             */
            name: string;
            /**
             * @description Inside the VPC's block, /28 or wider.
             * @example 10.20.1.0/24
             */
            cidr_block: string;
            /**
             * @description A label. It does not affect placement.
             * @default
             * @example a
             */
            availability_zone?: string;
        };
        SpannedDto: {
            /**
             * @description The ids of the VPCs that are being changed.
             * @example [
             *       "3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10"
             *     ]
             */
            vpc_ids: string[];
        };
        SpanVpcsDto: {
            /**
             * @description The id of one VPC, of any tenant. By default all that are on one host.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id?: string;
        };
        RuleDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description Its group.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            group_id: string;
            /**
             * @description Which connections it allows.
             * @example ingress
             * @enum {string}
             */
            direction: "ingress" | "egress";
            /**
             * @description Its protocol.
             * @example tcp
             * @enum {string}
             */
            protocol: "tcp" | "udp" | "icmp" | "all";
            /**
             * @description Left out for every port.
             * @example 80
             */
            port_min?: number;
            /**
             * @description Left out for every port.
             * @example 80
             */
            port_max?: number;
            /**
             * @description The other side. Empty if that is a group.
             * @example 0.0.0.0/0
             */
            cidr: string;
            /**
             * Format: uuid
             * @description The group whose members are the other side.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            source_group_id?: string;
            /**
             * @description Orders the list.
             * @example 100
             */
            priority: number;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
        };
        GroupDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description Its VPC.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id: string;
            /**
             * @description Unique in the VPC.
             * @example web
             */
            name: string;
            /**
             * @description Your own note.
             * @example Public web servers
             */
            description: string;
            /**
             * @description Its name for policies.
             * @example arn:cloudyard:vpc:local:3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10:security-group/…
             */
            arn: string;
            /** @description Lowest `priority` first. Left out if it has none. */
            rules?: components["schemas"]["RuleDto"][];
            /**
             * @description Its members.
             * @example [
             *       "3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10"
             *     ]
             */
            instance_ids: string[];
            /**
             * @description Where its rules may not be in force yet; otherwise empty.
             * @example
             */
            status_reason: string;
        };
        CreateGroupDto: {
            /**
             * @description The VPC of the group's members.
             * @example default
             */
            vpc_id: string;
            /**
             * @description Unique in the VPC.
             * @example web
             */
            name: string;
            /**
             * @description Your own note.
             * @default
             * @example Public web servers
             */
            description?: string;
        };
        CreateRuleDto: {
            /**
             * @description Which connections it allows.
             * @default ingress
             * @example ingress
             * @enum {string}
             */
            direction?: "ingress" | "egress";
            /**
             * @description Ports go with `tcp` and `udp` only.
             * @default tcp
             * @example tcp
             * @enum {string}
             */
            protocol?: "tcp" | "udp" | "icmp" | "all";
            /**
             * @description Without ports, the rule is for every port. 0 is unset.
             * @example 80
             */
            port_min?: number;
            /**
             * @description By default `port_min`. 0 is unset.
             * @example 80
             */
            port_max?: number;
            /**
             * @description The other side: an IPv4 block, or one address.
             * @example 0.0.0.0/0
             */
            cidr?: string;
            /**
             * @description The other side, in place of `cidr`: a group's members.
             * @example
             */
            source_group_id?: string;
            /**
             * @description Orders the list. Rules only allow, so their order has no effect on traffic.
             * @default 0
             * @example 100
             */
            priority?: number;
        };
        HealthCheckDto: {
            /**
             * @description With a path, the check is a GET that must answer 2xx or 3xx. Without, it is a TCP connection.
             * @example /health
             */
            path?: string;
            /**
             * @description The time between checks.
             * @default 0.5
             * @example 2
             */
            interval_seconds?: number;
        };
        TrafficDto: {
            /**
             * @description Requests in the last second. For `tcp`, new connections.
             * @example 120
             */
            requests_per_second: number;
            /**
             * @description Clients' open connections, including idle ones.
             * @example 8
             */
            open_connections: number;
            /**
             * Format: date-time
             * @description When it was read.
             * @example 2026-01-15T09:30:00.000Z
             */
            measured_at: string;
        };
        BalancerDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example front
             */
            name: string;
            /**
             * Format: uuid
             * @description Its VPC.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id: string;
            /**
             * @description Its address in the VPC, which targets see.
             * @example 10.208.0.4
             */
            ip: string;
            /**
             * @description The name by which its VPC finds it.
             * @example front
             */
            dns_name?: string;
            /**
             * @description Where it listens on `ip`.
             * @example 8088
             */
            port: number;
            /**
             * @description Where to connect from outside, while it is ACTIVE.
             * @example 127.0.0.1:8088
             */
            endpoint?: string;
            /**
             * @description As created.
             * @example http
             * @enum {string}
             */
            protocol: "http" | "tcp";
            /**
             * @description As created.
             * @example round-robin
             * @enum {string}
             */
            algorithm: "round-robin" | "least-conn";
            /** @description As created. */
            health_check: components["schemas"]["HealthCheckDto"];
            /**
             * @description As created.
             * @example 30
             */
            drain_seconds: number;
            /**
             * @description As last observed.
             * @example ACTIVE
             * @enum {string}
             */
            status: "CREATING" | "ACTIVE" | "DRAINING" | "DELETED" | "ERROR";
            /**
             * @description What holds it up, or why it failed; otherwise empty.
             * @example
             */
            status_reason: string;
            /** @description Read each second. Left out if the last reading is 10 s old. */
            traffic?: components["schemas"]["TrafficDto"];
            /**
             * @description Counts changes, those to its targets included; for `If-Match`.
             * @example 1
             */
            version: number;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        CreateBalancerDto: {
            /**
             * @description Unique in the tenant.
             * @example front
             */
            name: string;
            /**
             * @description Its targets are instances of this VPC.
             * @example default
             */
            vpc_id: string;
            /**
             * @description The name by which its VPC finds it. By default its `name`, if that is free.
             * @example
             */
            dns_name?: string;
            /**
             * @description Where it listens.
             * @example 8088
             */
            port: number;
            /**
             * @description The host's port, if not `port`. 0 picks one.
             * @example 0
             */
            host_port?: number;
            /**
             * @description `http` balances each request, `tcp` each connection.
             * @default http
             * @example http
             * @enum {string}
             */
            protocol?: "http" | "tcp";
            /**
             * @description Both algorithms use the targets' weights.
             * @default round-robin
             * @example round-robin
             * @enum {string}
             */
            algorithm?: "round-robin" | "least-conn";
            /**
             * @description Two like results in a row change a target's health.
             * @default {
             *       "interval_seconds": 0.5
             *     }
             */
            health_check?: components["schemas"]["HealthCheckDto"];
            /**
             * @description How long a removed target has to finish its open connections.
             * @default 30
             * @example 30
             */
            drain_seconds?: number;
        };
        TargetAddedDto: {
            /**
             * @description What happened, in words.
             * @example Done.
             */
            message: string;
            /**
             * @description What its first checks found.
             * @example healthy
             * @enum {string}
             */
            health: "unknown" | "healthy" | "unhealthy";
        };
        AddTargetDto: {
            /**
             * @description An instance of the balancer's VPC.
             * @example web
             */
            instance_id: string;
            /**
             * @description The instance's own port. It need not be published.
             * @example 80
             */
            port: number;
            /**
             * @description Its share of the traffic. 0 is unset.
             * @default 1
             * @example 1
             */
            weight?: number;
        };
        TargetDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description Its balancer.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            lb_id: string;
            /**
             * Format: uuid
             * @description Its instance.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            instance_id: string;
            /**
             * @description The instance's port.
             * @example 80
             */
            port: number;
            /**
             * @description Its share of the traffic.
             * @example 1
             */
            weight: number;
            /**
             * @description `unknown` until its first checks end, and without a reading of the last 10 s.
             * @example healthy
             * @enum {string}
             */
            health: "unknown" | "healthy" | "unhealthy";
            /**
             * @description What the failing check found; otherwise empty.
             * @example
             */
            health_reason: string;
            /**
             * @description It has been removed, and may be finishing its open connections.
             * @example false
             */
            is_draining: boolean;
        };
        CertificateDto: {
            /**
             * @description `installation` is the authority of `GET /ca.pem`.
             * @example acme
             * @enum {string}
             */
            source: "installation" | "acme" | "uploaded";
            /**
             * @description Who signed it.
             * @example CN=Example CA
             */
            issuer: string;
            /**
             * @description Its SHA-256 fingerprint.
             * @example 5E:0C:…:A1
             */
            fingerprint: string;
            /**
             * Format: date-time
             * @description When it expires.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at: string;
        };
        ObservedDomainDto: {
            /**
             * @description `degraded` runs, but not as it should. `failed` does not serve. `unknown` has not been observed lately.
             * @example healthy
             * @enum {string}
             */
            health: "healthy" | "progressing" | "degraded" | "failed" | "stopped" | "unknown";
            /**
             * @description Why it has this health. Usually empty while it is healthy.
             * @example
             */
            reason: string;
            /**
             * Format: date-time
             * @description When this was last known to be true.
             * @example 2026-01-15T09:30:00.000Z
             */
            at: string;
            /**
             * @description A worker has acted on every request, and nothing is under way. Wait on this.
             * @example true
             */
            settled: boolean;
            /**
             * @description Why the last change could not be carried out, even if it still serves.
             * @example No such image.
             */
            error?: string;
            /** @description The certificate that the ingress was seen to serve. */
            certificate?: components["schemas"]["CertificateDto"];
        };
        DomainDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description The host, followed by the path prefix.
             * @example shop.example.com/api
             */
            name: string;
            /**
             * @description In lower case.
             * @example shop.example.com
             */
            host: string;
            /**
             * @description Empty for a whole host.
             * @example /api
             */
            path_prefix: string;
            /**
             * Format: uuid
             * @description The load balancer that gets its requests.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            load_balancer_id: string;
            /**
             * @description Its HTTPS address.
             * @example https://shop.example.com/api
             */
            url: string;
            /** @description Its health, in the same words for every kind, and its certificate. */
            observed: components["schemas"]["ObservedDomainDto"];
        };
        CreateDomainDto: {
            /**
             * @description The HTTP load balancer that gets its requests.
             * @example front
             */
            load_balancer_id: string;
            /**
             * @description A name under `.localhost` or the apps domain, or one that the tenant can prove to be its own.
             * @example shop.localhost
             */
            host: string;
            /**
             * @description Only this path and those below it. The app still sees the whole path.
             * @example /api
             */
            path_prefix?: string;
        };
        UpdateDomainDto: {
            /**
             * @description The HTTP load balancer that gets its requests.
             * @example front
             */
            load_balancer_id: string;
        };
        UploadCertificateDto: {
            /**
             * @description PEM, with any intermediate certificates.
             * @example -----BEGIN CERTIFICATE-----
             *     …
             */
            certificate: string;
            /**
             * @description PEM, without a passphrase. It is never shown again.
             * @example -----BEGIN PRIVATE KEY-----
             *     …
             */
            private_key: string;
        };
        DomainGrantDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description This name, and every name under it.
             * @example example.com
             */
            host: string;
            /**
             * Format: uuid
             * @description The tenant that may use them.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
        };
        CreateGrantDto: {
            /**
             * @description This name, and every name under it.
             * @example example.com
             */
            host: string;
            /**
             * @description The id or the slug of the tenant that may use them.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
        };
        ElasticIpDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description An address of the host, from the operator's pool.
             * @example 127.0.10.1
             */
            public_ip: string;
            /**
             * Format: uuid
             * @description The instance that it is associated with.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            instance_id?: string;
            /**
             * Format: uuid
             * @description That instance's VPC.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id?: string;
            /**
             * @description As last observed.
             * @example associated
             * @enum {string}
             */
            status: "allocated" | "associated" | "released";
            /**
             * @description What holds it up, or why it forwards nothing; otherwise empty.
             * @example
             */
            status_reason: string;
            /** @description The ports that it forwards. */
            endpoints: components["schemas"]["EndpointDto"][];
            /**
             * @description Its name for policies.
             * @example arn:cloudyard:vpc:local:3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10:eip/3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            arn: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        AssociateDto: {
            /**
             * @description The instance to forward to.
             * @example web
             */
            instance_id: string;
        };
        SecretDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example api-token
             */
            name: string;
            /**
             * @description What it is for.
             * @example For the payment service
             */
            description: string;
            /**
             * @description Its latest version.
             * @example 1
             */
            version: number;
            /**
             * @description As created.
             * @example master
             */
            kms_key_id?: string;
            /**
             * Format: date-time
             * @description When a value of it was last read.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_accessed_at?: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        CreateSecretDto: {
            /**
             * @description Kept exactly as sent, and stored encrypted.
             * @example correct horse
             */
            value: string;
            /**
             * @description Unique in the tenant.
             * @example api-token
             */
            name: string;
            /**
             * @description What it is for. Not encrypted.
             * @default
             * @example For the payment service
             */
            description?: string;
            /**
             * @description What wraps its data key: `master`, or a Transit key as `NAME` or `vault:transit/NAME`.
             * @example
             */
            kms_key_id?: string;
        };
        OpenSecretDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example api-token
             */
            name: string;
            /**
             * @description What it is for.
             * @example For the payment service
             */
            description: string;
            /**
             * @description Its latest version.
             * @example 1
             */
            version: number;
            /**
             * @description As created.
             * @example master
             */
            kms_key_id?: string;
            /**
             * Format: date-time
             * @description When a value of it was last read.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_accessed_at?: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /**
             * @description The value of its latest version.
             * @example correct horse
             */
            value: string;
            /**
             * @description Deprecated: the same as `value`, and not encrypted.
             * @example correct horse
             */
            encrypted_value: string;
        };
        SecretVersionDto: {
            /**
             * Format: uuid
             * @description Its secret.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            secret_id: string;
            /**
             * @description Counts from 1. A number is never used again.
             * @example 1
             */
            version: number;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
        };
        NewVersionDto: {
            /**
             * @description Kept exactly as sent, and stored encrypted.
             * @example correct horse
             */
            value: string;
        };
        OpenSecretVersionDto: {
            /**
             * Format: uuid
             * @description Its secret.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            secret_id: string;
            /**
             * @description Counts from 1. A number is never used again.
             * @example 1
             */
            version: number;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description The value, exactly as it was sent.
             * @example correct horse
             */
            value: string;
        };
        FunctionVariableDto: {
            /**
             * @description The variable's name.
             * @example GREETING
             */
            key: string;
            /**
             * @description The value, unless it comes from a secret.
             * @example hello
             */
            value?: string;
            /**
             * @description The secret that the value comes from.
             * @example @api-token
             */
            secret_ref?: string;
        };
        FunctionDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example thumbnail
             */
            name: string;
            /**
             * @description A name from `GET /function-runtimes`.
             * @example nodejs18
             */
            runtime: string;
            /**
             * @description The file in the zip that is run.
             * @example index.js
             */
            handler: string;
            /**
             * @description Where its zip is in the blob store.
             * @example functions/3f/…
             */
            code_path: string;
            /**
             * @description The zip's size.
             * @example 2048
             */
            code_bytes: number;
            /**
             * @description The zip's SHA-256, in hex.
             * @example 9f86d0…
             */
            code_sha256: string;
            /**
             * @description The seconds that an invocation may run.
             * @example 30
             */
            timeout: number;
            /**
             * @description Each container's memory, with what it writes to `/tmp`.
             * @example 128
             */
            memory_mb: number;
            /**
             * @description Each container's CPU limit.
             * @example 0.5
             */
            cpus: number;
            /** @description Its environment variables. */
            env_vars: components["schemas"]["FunctionVariableDto"][];
            /**
             * @description How many invocations may run at once. 0 leaves that to the quota.
             * @example 0
             */
            max_concurrent_invocations: number;
            /**
             * @description How many more may wait for their turn.
             * @example 1000
             */
            max_queue_depth: number;
            /**
             * @description How long an unused container is kept warm.
             * @example 60
             */
            idle_seconds: number;
            /**
             * Format: uuid
             * @description The VPC that it runs in.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id: string;
            /**
             * @description Whether it accepts invocations.
             * @example ACTIVE
             * @enum {string}
             */
            status: "ACTIVE" | "INACTIVE" | "DELETING";
            /**
             * @description Why a container last failed to start. It is cleared once one has started.
             * @example
             */
            status_reason: string;
            /**
             * @description Counts the changes that users have made.
             * @example 1
             */
            version: number;
            /**
             * Format: date-time
             * @description When a user last changed it.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        VariableDto: {
            /**
             * @description The variable's name.
             * @example GREETING
             */
            key: string;
            /**
             * @description The value, kept exactly as sent.
             * @example hello
             */
            value?: string;
            /**
             * @description In place of `value`: `@` and the name of a secret. Needs `secret:read`.
             * @example
             */
            secret_ref?: string;
        };
        CreateFunctionForm: {
            /**
             * @description The seconds that an invocation may run.
             * @default 30
             * @example 30
             */
            timeout?: number;
            /**
             * @description Each container's memory, with what it writes to `/tmp`.
             * @default 128
             * @example 128
             */
            memory_mb?: number;
            /**
             * @description Each container's CPU limit.
             * @default 0.5
             * @example 0.5
             */
            cpus?: number;
            /**
             * @description All of the function's environment variables.
             * @default []
             */
            env_vars?: components["schemas"]["VariableDto"][];
            /**
             * @description How many invocations may run at once. 0 leaves that to the quota.
             * @default 0
             * @example 0
             */
            max_concurrent_invocations?: number;
            /**
             * @description How many more may wait for their turn.
             * @default 1000
             * @example 1000
             */
            max_queue_depth?: number;
            /**
             * @description How long an unused container is kept warm.
             * @default 60
             * @example 60
             */
            idle_seconds?: number;
            /**
             * @description Unique in the tenant.
             * @example thumbnail
             */
            name: string;
            /**
             * @description A name from `GET /function-runtimes`.
             * @example nodejs18
             */
            runtime: string;
            /**
             * @description The file in the zip that is run.
             * @example index.js
             */
            handler: string;
            /**
             * @description The VPC that it runs in. By default the one named `default`.
             * @example
             */
            vpc_id?: string;
            /**
             * Format: binary
             * @description A zip of up to 10 MiB.
             * @example
             */
            code: string;
        };
        RuntimeDto: {
            /**
             * @description The language and its version.
             * @example nodejs18
             */
            name: string;
            /**
             * @description What its containers are made from.
             * @example cloudyard/nodejs
             */
            image: string;
        };
        UpdateFunctionDto: {
            /**
             * @description The seconds that an invocation may run.
             * @example 30
             */
            timeout?: number;
            /**
             * @description Each container's memory, with what it writes to `/tmp`.
             * @example 128
             */
            memory_mb?: number;
            /**
             * @description Each container's CPU limit.
             * @example 0.5
             */
            cpus?: number;
            /** @description All of the function's environment variables. */
            env_vars?: components["schemas"]["VariableDto"][];
            /**
             * @description How many invocations may run at once. 0 leaves that to the quota.
             * @example 0
             */
            max_concurrent_invocations?: number;
            /**
             * @description How many more may wait for their turn.
             * @example 1000
             */
            max_queue_depth?: number;
            /**
             * @description How long an unused container is kept warm.
             * @example 60
             */
            idle_seconds?: number;
            /**
             * @description A name from `GET /function-runtimes`.
             * @example nodejs18
             */
            runtime?: string;
            /**
             * @description The file in the zip that is run.
             * @example index.js
             */
            handler?: string;
            /**
             * @description An `INACTIVE` function accepts no invocations.
             * @example ACTIVE
             * @enum {string}
             */
            status?: "ACTIVE" | "INACTIVE";
        };
        ReplaceCodeForm: {
            /**
             * @description A name from `GET /function-runtimes`.
             * @example nodejs18
             */
            runtime?: string;
            /**
             * @description The file in the zip that is run.
             * @example index.js
             */
            handler?: string;
            /**
             * Format: binary
             * @description A zip of up to 10 MiB.
             * @example
             */
            code: string;
        };
        InvocationDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description Its function.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            function_id: string;
            /**
             * @description A `REJECTED` invocation never started.
             * @example SUCCESS
             * @enum {string}
             */
            status: "PENDING" | "RUNNING" | "SUCCESS" | "FAILED" | "REJECTED";
            /**
             * @description Why it failed, was rejected or waits again.
             * @example
             */
            status_reason: string;
            /**
             * @description What caused it.
             * @example api
             * @enum {string}
             */
            source: "api" | "queue" | "topic" | "cron";
            /**
             * Format: uuid
             * @description The trigger, subscription or cron job.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            source_id?: string;
            /**
             * @description How many times it has been started.
             * @example 1
             */
            attempts: number;
            /**
             * @description Whether it was a cold start: the first invocation in its container.
             * @example false
             */
            is_cold: boolean;
            /**
             * Format: date-time
             * @description When it was accepted.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: date-time
             * @description When it began. Until then, when it was accepted.
             * @example 2026-01-15T09:30:00.000Z
             */
            started_at: string;
            /**
             * Format: date-time
             * @description When its end was recorded.
             * @example 2026-01-15T09:30:00.000Z
             */
            ended_at?: string;
            /**
             * @description How long its code ran.
             * @example 3
             */
            duration_ms: number;
            /**
             * @description Its exit code: 1 if a handler threw, -1 if none was seen, and 0 until it ends.
             * @example 0
             */
            status_code: number;
            /**
             * @description Its standard output and error, once it has ended.
             * @example resized 17.png
             */
            logs: string;
            /**
             * @description What its handler returned. Not in lists, and only with `function:invoke`.
             * @example {
             *       "width": 640
             *     }
             */
            result?: (Record<string, unknown> | null) | unknown[] | string | number | boolean;
        };
        TriggerDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description Its function.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            function_id: string;
            /**
             * Format: uuid
             * @description Its queue.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            queue_id: string;
            /**
             * @description How many messages the trigger has in flight at once, waiting or running.
             * @example 5
             */
            max_in_flight: number;
            /**
             * @description Why the trigger takes no messages; otherwise empty.
             * @example
             */
            status_reason: string;
        };
        CreateTriggerDto: {
            /**
             * @description The queue whose messages invoke the function.
             * @example jobs
             */
            queue_id: string;
            /**
             * @description How many messages the trigger has in flight at once, waiting or running.
             * @default 5
             * @example 5
             */
            max_in_flight?: number;
        };
        TopicDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example orders
             */
            name: string;
            /**
             * @description Its resource name.
             * @example arn:cloudyard:notify:local:3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10:topic/3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            arn: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        CreateTopicDto: {
            /**
             * @description Unique in the tenant.
             * @example orders
             */
            name: string;
        };
        PublishedDto: {
            /**
             * @description What happened, in words.
             * @example Done.
             */
            message: string;
            /**
             * Format: uuid
             * @description The message's id, which a webhook gets as `webhook-id`.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            message_id: string;
            /**
             * @description How many subscriptions have a filter that the message matches.
             * @example 2
             */
            matched: number;
            /**
             * @description How many of those could not accept it. Their deliveries say why.
             * @example 0
             */
            failed: number;
        };
        PublishDto: {
            /**
             * @description Each subscription gets it as the body, exactly as sent.
             * @example {"order": 17}
             */
            message: string;
            /**
             * @description Each is a string, a number, or `{type, value}` with a type as in SQS, such as `Binary`.
             * @default {}
             * @example {
             *       "region": "eu",
             *       "priority": 2
             *     }
             */
            attributes?: {
                [key: string]: unknown;
            };
            /**
             * @description The message's group in a FIFO queue. By default, the topic's id.
             * @example customer-7
             */
            group_id?: string;
        };
        NewSubscriptionDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description Its topic.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            topic_id: string;
            /**
             * @description The kind of `endpoint`.
             * @example webhook
             * @enum {string}
             */
            protocol: "queue" | "webhook" | "function";
            /**
             * @description A queue's or a function's id, or a webhook's URL. A password is shown as `***`.
             * @example https://shop.example.com/hook
             */
            endpoint: string;
            /**
             * @description Which messages it gets. An empty policy matches all.
             * @example {
             *       "region": [
             *         "eu",
             *         {
             *           "prefix": "us-"
             *         }
             *       ]
             *     }
             */
            filter_policy: {
                [key: string]: unknown;
            };
            /**
             * @description How often a webhook is tried with one message.
             * @example 20
             */
            max_attempts?: number;
            /**
             * Format: uuid
             * @description The queue that gets the messages that cannot be delivered.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            dead_letter_queue_id?: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /**
             * @description The secret that a webhook's requests are signed with. It is shown only now.
             * @example whsec_…
             */
            signing_secret?: string;
        };
        SubscribeDto: {
            /**
             * @description The kind of `endpoint`.
             * @example queue
             * @enum {string}
             */
            protocol: "queue" | "webhook" | "function";
            /**
             * @description A queue's or a function's id or name, or a webhook's URL.
             * @example jobs
             */
            endpoint: string;
            /**
             * @description For each attribute, a list of conditions of which one must hold, as in SNS.
             * @default {}
             * @example {
             *       "region": [
             *         "eu",
             *         {
             *           "prefix": "us-"
             *         }
             *       ]
             *     }
             */
            filter_policy?: {
                [key: string]: unknown;
            };
            /**
             * @description How often a webhook is tried with one message.
             * @default 20
             * @example 20
             */
            max_attempts?: number;
            /**
             * @description The queue that gets the messages that cannot be delivered.
             * @example
             */
            dead_letter_queue_id?: string;
        };
        SubscriptionDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: uuid
             * @description Its topic.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            topic_id: string;
            /**
             * @description The kind of `endpoint`.
             * @example webhook
             * @enum {string}
             */
            protocol: "queue" | "webhook" | "function";
            /**
             * @description A queue's or a function's id, or a webhook's URL. A password is shown as `***`.
             * @example https://shop.example.com/hook
             */
            endpoint: string;
            /**
             * @description Which messages it gets. An empty policy matches all.
             * @example {
             *       "region": [
             *         "eu",
             *         {
             *           "prefix": "us-"
             *         }
             *       ]
             *     }
             */
            filter_policy: {
                [key: string]: unknown;
            };
            /**
             * @description How often a webhook is tried with one message.
             * @example 20
             */
            max_attempts?: number;
            /**
             * Format: uuid
             * @description The queue that gets the messages that cannot be delivered.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            dead_letter_queue_id?: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        AttemptDto: {
            /**
             * Format: date-time
             * @description When the request began.
             * @example 2026-01-15T09:30:00.000Z
             */
            started_at: string;
            /**
             * @description The webhook's HTTP status, or 0 if there is none.
             * @example 200
             */
            status_code: number;
            /**
             * @description The start of the webhook's response, or why there was none.
             * @example ok
             */
            response: string;
            /**
             * @description How long the request took.
             * @example 42
             */
            duration_ms: number;
        };
        DeliveryDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description Its subscription.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            subscription_id: string;
            /**
             * Format: uuid
             * @description The id that the publish returned.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            message_id: string;
            /**
             * @description Whether the message has been delivered.
             * @example DELIVERED
             * @enum {string}
             */
            status: "PENDING" | "DELIVERED" | "DEAD_LETTERED" | "FAILED";
            /**
             * @description Why it has not been delivered.
             * @example The target answered 503.
             */
            status_reason?: string;
            /**
             * @description How many requests the webhook has had since the publish or the last redrive.
             * @example 1
             */
            attempts: number;
            /** @description The last ten requests, oldest first. */
            attempt_log: components["schemas"]["AttemptDto"][];
            /**
             * Format: date-time
             * @description When it is tried next, while it is `PENDING`.
             * @example 2026-01-15T09:30:00.000Z
             */
            next_attempt_at?: string;
            /**
             * Format: date-time
             * @description When it stopped being `PENDING`.
             * @example 2026-01-15T09:30:00.000Z
             */
            finished_at?: string;
            /**
             * Format: date-time
             * @description When the message was published.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
        };
        RedrivenDto: {
            /**
             * @description What happened, in words.
             * @example Done.
             */
            message: string;
            /**
             * @description How many deliveries are `PENDING` again.
             * @example 3
             */
            count: number;
        };
        OpenDeliveryDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description Its subscription.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            subscription_id: string;
            /**
             * Format: uuid
             * @description The id that the publish returned.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            message_id: string;
            /**
             * @description Whether the message has been delivered.
             * @example DELIVERED
             * @enum {string}
             */
            status: "PENDING" | "DELIVERED" | "DEAD_LETTERED" | "FAILED";
            /**
             * @description Why it has not been delivered.
             * @example The target answered 503.
             */
            status_reason?: string;
            /**
             * @description How many requests the webhook has had since the publish or the last redrive.
             * @example 1
             */
            attempts: number;
            /** @description The last ten requests, oldest first. */
            attempt_log: components["schemas"]["AttemptDto"][];
            /**
             * Format: date-time
             * @description When it is tried next, while it is `PENDING`.
             * @example 2026-01-15T09:30:00.000Z
             */
            next_attempt_at?: string;
            /**
             * Format: date-time
             * @description When it stopped being `PENDING`.
             * @example 2026-01-15T09:30:00.000Z
             */
            finished_at?: string;
            /**
             * Format: date-time
             * @description When the message was published.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description The message, while the delivery is `PENDING` or `FAILED`. Shown only to a caller who may publish.
             * @example {"order": 17}
             */
            message?: string;
            /**
             * @description The attributes of `message`.
             * @example {
             *       "region": "eu"
             *     }
             */
            attributes?: {
                [key: string]: unknown;
            };
        };
        CronCommandDto: {
            /**
             * @description The command. No shell reads it.
             * @example [
             *       "echo",
             *       "done"
             *     ]
             */
            cmd: string[];
            /**
             * @description The job is stopped, and fails, this long after it was asked for.
             * @default 3600
             * @example 3600
             */
            timeout_seconds?: number;
            /**
             * @description The scaling group whose template the command runs from.
             * @example web
             */
            group: string;
        };
        CronJobDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example nightly-report
             */
            name: string;
            /**
             * @description When it runs.
             * @example 0 3 * * *
             */
            schedule: string;
            /**
             * @description The time zone of `schedule`.
             * @example Europe/Berlin
             */
            timezone: string;
            /**
             * @description The URL that it calls, or empty for a function or a command. A password is shown as `***`.
             * @example https://shop.example.com/reports
             */
            target_url: string;
            /**
             * Format: uuid
             * @description The function that it invokes in place of a URL.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            target_function_id?: string;
            /** @description The command that it runs in place of a URL. */
            run?: components["schemas"]["CronCommandDto"];
            /**
             * @description The method of the request.
             * @example POST
             */
            target_method: string;
            /**
             * @description The body of the request.
             * @example {"kind": "sales"}
             */
            target_payload: string;
            /**
             * @description How long the target may take to answer.
             * @example 30
             */
            timeout_seconds: number;
            /**
             * @description Whether it runs.
             * @example ACTIVE
             * @enum {string}
             */
            status: "ACTIVE" | "PAUSED";
            /**
             * @description Counts the changes that users have made.
             * @example 1
             */
            version: number;
            /**
             * Format: date-time
             * @description When its last request began.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_run_at: string | null;
            /**
             * Format: date-time
             * @description When it runs next. Null while it is paused.
             * @example 2026-01-15T09:30:00.000Z
             */
            next_run_at: string | null;
            /**
             * Format: date-time
             * @description When the request that is under way times out. Null if there is none.
             * @example 2026-01-15T09:30:00.000Z
             */
            claimed_until: string | null;
            /**
             * Format: date-time
             * @description When a user last changed it.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        CreateCronJobDto: {
            /**
             * @description Unique in the tenant.
             * @example nightly-report
             */
            name: string;
            /**
             * @description Five cron fields, or a name such as `@daily`.
             * @example 0 3 * * *
             */
            schedule: string;
            /**
             * @description The IANA time zone that `schedule` is read in.
             * @default UTC
             * @example Europe/Berlin
             */
            timezone?: string;
            /**
             * @description The URL to call.
             * @example https://shop.example.com/reports
             */
            target_url?: string;
            /**
             * @description In place of `target_url`: a function to invoke. Needs `function:invoke`.
             * @example
             */
            target_function_id?: string;
            /** @description In place of `target_url`: a command to run as a job. Needs `job:run`. */
            run?: components["schemas"]["CronCommandDto"];
            /**
             * @description The method of the request.
             * @default POST
             * @example POST
             * @enum {string}
             */
            target_method?: "POST" | "GET" | "PUT" | "PATCH" | "DELETE" | "HEAD";
            /**
             * @description The body of the request, kept exactly as sent.
             * @default
             * @example {"kind": "sales"}
             */
            target_payload?: string;
            /**
             * @description How long the target may take to answer.
             * @default 30
             * @example 30
             */
            timeout_seconds?: number;
        };
        UpdateCronJobDto: {
            /**
             * @description Unique in the tenant.
             * @example nightly-report
             */
            name?: string;
            /**
             * @description Five cron fields, or a name such as `@daily`.
             * @example 0 3 * * *
             */
            schedule?: string;
            /**
             * @description The IANA time zone that `schedule` is read in.
             * @example Europe/Berlin
             */
            timezone?: string;
            /**
             * @description The URL to call.
             * @example https://shop.example.com/reports
             */
            target_url?: string;
            /**
             * @description In place of `target_url`: a function to invoke. Needs `function:invoke`.
             * @example
             */
            target_function_id?: string;
            /** @description In place of `target_url`: a command to run as a job. Needs `job:run`. */
            run?: components["schemas"]["CronCommandDto"];
            /**
             * @description The method of the request.
             * @example POST
             * @enum {string}
             */
            target_method?: "POST" | "GET" | "PUT" | "PATCH" | "DELETE" | "HEAD";
            /**
             * @description The body of the request, kept exactly as sent.
             * @example {"kind": "sales"}
             */
            target_payload?: string;
            /**
             * @description Removes the payload. An empty `target_payload` would leave it unchanged.
             * @example false
             */
            clear_payload?: boolean;
            /**
             * @description How long the target may take to answer.
             * @example 30
             */
            timeout_seconds?: number;
        };
        CronRunDto: {
            /**
             * Format: uuid
             * @description Its id, which the target got as `Cloudyard-Run-Id`.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description Its job.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            job_id: string;
            /**
             * @description `SUCCESS` means that the target answered with a 2xx status.
             * @example SUCCESS
             * @enum {string}
             */
            status: "SUCCESS" | "FAILED" | "SKIPPED";
            /**
             * @description The target's HTTP status, or 0 if there is none.
             * @example 200
             */
            status_code: number;
            /**
             * @description The start of the target's answer, or why there is none.
             * @example ok
             */
            response: string;
            /**
             * @description How long the request took. 0 if the run was skipped or interrupted.
             * @example 42
             */
            duration_ms: number;
            /**
             * Format: uuid
             * @description Its invocation, if the target is a function.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            invocation_id?: string;
            /**
             * Format: uuid
             * @description Its job in `/jobs`, if the target is a command.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            group_job_id?: string;
            /**
             * Format: date-time
             * @description The scheduled time that this run is for.
             * @example 2026-01-15T09:30:00.000Z
             */
            scheduled_at: string;
            /**
             * Format: date-time
             * @description When its request began, or when it was skipped.
             * @example 2026-01-15T09:30:00.000Z
             */
            started_at: string;
        };
        CurrentUsageDto: {
            /**
             * @description 100 is one core.
             * @example 12.5
             */
            cpu_percent?: number;
            /**
             * @description Without the cache that the kernel can drop.
             * @example 52428800
             */
            memory_bytes?: number;
            /**
             * @description What it has on disk.
             * @example 1048576
             */
            disk_bytes?: number;
            /**
             * @description Through a load balancer. For TCP, connections.
             * @example 40
             */
            requests_per_second?: number;
            /**
             * @description The share of responses with a 5xx status. Absent if there were none at all.
             * @example 0.5
             */
            server_error_percent?: number;
            /**
             * @description The time until a response's headers, averaged over the last 1024 requests.
             * @example 18
             */
            latency_ms?: number;
            /**
             * Format: uuid
             * @description The resource's id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description Its type.
             * @example instance
             * @enum {string}
             */
            type: "instance" | "scaling group" | "load balancer" | "database" | "cache" | "volume" | "cluster";
            /**
             * @description Its name.
             * @example web
             */
            name: string;
            /**
             * Format: uuid
             * @description The group that it belongs to, whose figures include its own.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            group_id?: string;
            /**
             * Format: date-time
             * @description When these figures were measured.
             * @example 2026-01-15T09:30:00.000Z
             */
            measured_at: string;
        };
        UsagePointDto: {
            /**
             * @description 100 is one core.
             * @example 12.5
             */
            cpu_percent?: number;
            /**
             * @description Without the cache that the kernel can drop.
             * @example 52428800
             */
            memory_bytes?: number;
            /**
             * @description What it has on disk.
             * @example 1048576
             */
            disk_bytes?: number;
            /**
             * @description Through a load balancer. For TCP, connections.
             * @example 40
             */
            requests_per_second?: number;
            /**
             * @description The share of responses with a 5xx status. Absent if there were none at all.
             * @example 0.5
             */
            server_error_percent?: number;
            /**
             * @description The time until a response's headers, averaged over the last 1024 requests.
             * @example 18
             */
            latency_ms?: number;
            /**
             * Format: date-time
             * @description The start of the step.
             * @example 2026-01-15T09:30:00.000Z
             */
            time: string;
            /**
             * @description The highest that was measured in the step.
             * @example 62914560
             */
            memory_max_bytes?: number;
            /**
             * @description How many requests were counted in the step.
             * @example 2400
             */
            requests?: number;
        };
        UsageHistoryDto: {
            /**
             * Format: uuid
             * @description The resource's id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description Its type.
             * @example instance
             * @enum {string}
             */
            type: "instance" | "scaling group" | "load balancer" | "database" | "cache" | "volume" | "cluster";
            /**
             * @description Its name.
             * @example web
             */
            name: string;
            /**
             * @description 60 for a range within the last day, and otherwise 1800.
             * @example 60
             */
            step_seconds: number;
            /** @description Averages, oldest first. A step in which nothing was measured has no point. */
            points: components["schemas"]["UsagePointDto"][];
        };
        UsageLineDto: {
            /**
             * @description The month, in UTC.
             * @example 2026-01
             */
            month: string;
            /**
             * Format: uuid
             * @description The tenant's id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * @description The tenant's slug in that month.
             * @example acme
             */
            tenant: string;
            /**
             * Format: uuid
             * @description The resource's id, with `by=resource`.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            resource_id?: string;
            /**
             * @description Its type.
             * @example scaling group
             */
            resource_type?: string;
            /**
             * @description Its last name in that month.
             * @example web
             */
            resource_name?: string;
            /**
             * @description For how long instances, servers and nodes were reserved, added up.
             * @example 744
             */
            instance_hours: number;
            /**
             * @description In how many of those hours their use was measured.
             * @example 743.9
             */
            measured_hours: number;
            /**
             * @description vCPUs that were reserved, times hours.
             * @example 744
             */
            reserved_vcpu_hours: number;
            /**
             * @description CPU time that was used.
             * @example 61.2
             */
            used_vcpu_hours: number;
            /**
             * @description GiB of memory that were reserved, times hours.
             * @example 372
             */
            reserved_memory_gb_hours: number;
            /**
             * @description GiB of memory that were used, times hours.
             * @example 140.5
             */
            used_memory_gb_hours: number;
            /**
             * @description GiB of storage that were reserved, times hours.
             * @example 7440
             */
            reserved_storage_gb_hours: number;
            /**
             * @description GiB of storage that were used, times hours.
             * @example 910.4
             */
            used_storage_gb_hours: number;
            /**
             * @description The instance hours, each at its type's price.
             * @example 3.72
             */
            reserved_cost: number;
            /**
             * @description The part of that cost that was used: of CPU or of memory, whichever is more.
             * @example 1.41
             */
            used_cost: number;
        };
        UsageReportDto: {
            /** @description By month, and within each the dearest first. */
            lines: components["schemas"]["UsageLineDto"][];
        };
        AlertDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description `silenced` if it ended because its rule was turned off.
             * @example open
             * @enum {string}
             */
            status: "open" | "resolved" | "silenced";
            /**
             * @description The rule that raised it.
             * @example crash_loop
             * @enum {string}
             */
            rule: "failed" | "degraded" | "rollout_halted" | "crash_loop" | "job_failed" | "backup_failed" | "disk_nearly_full" | "certificate_expiring" | "server_errors" | "host_lost";
            /**
             * @description `critical` if the resource has not been serving.
             * @example critical
             * @enum {string}
             */
            severity: "warning" | "critical";
            /**
             * Format: uuid
             * @description The resource that it is about.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            resource_id: string;
            /**
             * @description That resource's type.
             * @example instance
             */
            resource_type: string;
            /**
             * @description That resource's name.
             * @example web
             */
            resource_name: string;
            /**
             * @description What was wrong when it opened, or when it got worse.
             * @example It exited with code 1.
             */
            reason: string;
            /**
             * Format: date-time
             * @description When it opened.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: date-time
             * @description When it ended.
             * @example 2026-01-15T09:30:00.000Z
             */
            resolved_at?: string;
        };
        AlertRuleDto: {
            /**
             * @description Its name.
             * @example crash_loop
             * @enum {string}
             */
            name: "failed" | "degraded" | "rollout_halted" | "crash_loop" | "job_failed" | "backup_failed" | "disk_nearly_full" | "certificate_expiring" | "server_errors" | "host_lost";
            /**
             * @description Whether it raises alerts.
             * @example true
             */
            enabled: boolean;
            /**
             * @description What it tells of.
             * @example A container keeps crashing
             */
            description: string;
        };
        AlertRuleNameDto: {
            /**
             * @description The rule.
             * @example failed
             * @enum {string}
             */
            name: "failed" | "degraded" | "rollout_halted" | "crash_loop" | "job_failed" | "backup_failed" | "disk_nearly_full" | "certificate_expiring" | "server_errors" | "host_lost";
        };
        AlertChannelDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description Its name.
             * @example on-call
             */
            name: string;
            /**
             * @description How it sends.
             * @example webhook
             * @enum {string}
             */
            type: "mail" | "webhook" | "topic";
            /**
             * @description An email address, a topic's id, or a webhook's origin. The built-in channel has none.
             * @example https://chat.example.com
             */
            target?: string;
            /**
             * @description It mails the tenant's owner and admins, or the operators.
             * @example false
             */
            built_in: boolean;
            /**
             * @description Whether new messages go to it.
             * @example true
             */
            enabled: boolean;
            /**
             * @description How many messages wait for another attempt.
             * @example 0
             */
            pending_count: number;
            /**
             * @description How many messages have been given up, and can be redriven.
             * @example 0
             */
            failed_count: number;
            /**
             * Format: date-time
             * @description When it last took a message.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_sent_at?: string;
            /**
             * Format: date-time
             * @description When an attempt last failed.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_failure_at?: string;
            /**
             * @description Why that attempt failed.
             * @example The webhook answered 404.
             */
            last_failure?: string;
        };
        CreateAlertChannelDto: {
            /**
             * @description Unique among the channels.
             * @example on-call
             */
            name: string;
            /**
             * Format: email
             * @description Alerts are mailed to this address. Give one of `email`, `url` and `topic`.
             * @example you@example.com
             */
            email?: string;
            /**
             * @description A Slack-style webhook. The URL is kept secret.
             * @example https://chat.example.com/hooks/4f1c
             */
            url?: string;
            /**
             * @description Alerts are published to this topic, as JSON.
             * @example alerts
             */
            topic?: string;
            /**
             * @description A webhook is sent a test message, and is refused if it does not take it.
             * @default true
             * @example true
             */
            verify?: boolean;
        };
        UpdateAlertChannelDto: {
            /**
             * @description Whether new messages go to the channel.
             * @example false
             */
            enabled: boolean;
        };
        RelatedResourceDto: {
            /**
             * @description The kind of resource.
             * @example instance
             */
            type: string;
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description Its name, or its id if it has none.
             * @example web
             */
            name: string;
        };
        DependenciesDto: {
            /** @description What it needs: the first 1000, by type and name. */
            depends_on: components["schemas"]["RelatedResourceDto"][];
            /** @description What needs it: the first 1000, by type and name. */
            used_by: components["schemas"]["RelatedResourceDto"][];
        };
        UserDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The tenant that `role` is held in.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: uuid
             * @description The tenant in which a login makes its key. Shown only to the user.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            default_tenant_id?: string;
            /**
             * @description The address that the user logs in with.
             * @example you@example.com
             */
            email: string;
            /**
             * @description The user's display name.
             * @example Your Name
             */
            name: string;
            /**
             * @description The user's role in that tenant.
             * @example developer
             */
            role: string;
            /**
             * @description Whether the user is a platform operator.
             * @example false
             */
            is_operator: boolean;
            /**
             * @description A disabled user can do nothing.
             * @example active
             * @enum {string}
             */
            status: "active" | "disabled";
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        RegisterDto: {
            /**
             * Format: email
             * @description The address that the user logs in with.
             * @example you@example.com
             */
            email: string;
            /**
             * @description 8 to 72 characters, with 50 bits of entropy or more.
             * @example plum-Gravel-otter-9
             */
            password: string;
            /**
             * @description The user's display name.
             * @example Your Name
             */
            name: string;
            /**
             * @description The token of an invitation to this address. Required unless sign-up is open.
             * @example
             */
            invitation_token?: string;
        };
        SessionDto: {
            /** @description Who logged in. */
            user: components["schemas"]["UserDto"];
            /**
             * @description A new key, good for 30 days. It is shown only now.
             * @example cyk_0f3a…
             */
            api_key: string;
            /**
             * Format: uuid
             * @description The key's id, by which to revoke it when signing out.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            api_key_id: string;
        };
        LoginDto: {
            /**
             * Format: email
             * @description The address that the user registered with.
             * @example you@example.com
             */
            email: string;
            /**
             * @description The password.
             * @example plum-Gravel-otter-9
             */
            password: string;
            /**
             * @description The authenticator's code or a recovery code, if the user has a second factor.
             * @example
             */
            code?: string;
            /**
             * @description The token of an invitation to accept. A user who is in no tenant needs one.
             * @example
             */
            invitation_token?: string;
        };
        ForgotPasswordDto: {
            /**
             * Format: email
             * @description The account's address.
             * @example you@example.com
             */
            email: string;
        };
        ResetPasswordDto: {
            /**
             * @description The reset token, from the mail or from an operator.
             * @example cyr_9b1e…
             */
            token: string;
            /**
             * @description 8 to 72 characters, with 50 bits of entropy or more.
             * @example plum-Gravel-otter-9
             */
            new_password: string;
        };
        ResetTokenDto: {
            /**
             * @description For `POST /auth/reset-password`. It is shown only now.
             * @example cyr_9b1e…
             */
            token: string;
            /**
             * Format: date-time
             * @description When it stops working.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at: string;
        };
        KeyDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description What it is for.
             * @example deploys
             */
            name: string;
            /**
             * @description The key itself, shown only when it is made.
             * @example cyk_0f3a…
             */
            key?: string;
            /**
             * Format: uuid
             * @description The tenant that it acts in without `X-Tenant-ID`.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            default_tenant_id: string;
            /**
             * @description Set if it is limited to that tenant: the most that it may do there.
             * @example [
             *       "pipeline:run"
             *     ]
             */
            permissions?: string[];
            /**
             * Format: date-time
             * @description When it was last used, to the minute. Null if it has never been used.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_used: string | null;
            /**
             * Format: date-time
             * @description When it stops working.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at?: string;
        };
        CreateKeyDto: {
            /**
             * @description What it is for.
             * @example deploys
             */
            name: string;
            /**
             * @description How many days the key works. Without this, it does not expire.
             * @example 90
             */
            expires_in_days?: number;
            /**
             * @description The key acts in no other tenant, and cannot make keys or change your account.
             * @example false
             */
            only_this_tenant?: boolean;
            /**
             * @description The key has only these of your permissions. Implies `only_this_tenant`.
             * @example [
             *       "pipeline:run"
             *     ]
             */
            permissions?: string[];
        };
        AccessKeyDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description What it is for.
             * @example consumers
             */
            name: string;
            /**
             * @description For `AWS_ACCESS_KEY_ID`.
             * @example CYAK0F3A9C55E8F6B7A9
             */
            access_key_id: string;
            /**
             * @description For `AWS_SECRET_ACCESS_KEY`. Shown only when it is made.
             * @example cys_0f3a…
             */
            secret_access_key?: string;
            /**
             * Format: date-time
             * @description When it was last used, to the minute. Null if it has never been used.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_used: string | null;
            /**
             * Format: date-time
             * @description When it stops working.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at?: string;
        };
        CreateAccessKeyDto: {
            /**
             * @description What it is for.
             * @default access key
             * @example consumers
             */
            name?: string;
            /**
             * @description How many days the key works. Without this, it does not expire.
             * @example 90
             */
            expires_in_days?: number;
        };
        HeldGrantDto: {
            /**
             * @description What it allows.
             * @example queue:write
             */
            permission: string;
            /**
             * @description The name of the resource that it is limited to.
             * @example jobs
             */
            resource?: string;
        };
        ServiceAccountDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Unique in the tenant.
             * @example order-worker
             */
            name: string;
            /** @description All that it may do. */
            grants: components["schemas"]["HeldGrantDto"][];
            /**
             * Format: uuid
             * @description The resource that it was made for, and is deleted with.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            owner_id?: string;
            /**
             * @description Its first API key, shown only when it is made.
             * @example cyk_0f3a…
             */
            api_key?: string;
        };
        GrantDto: {
            /**
             * @description As in a role: `kind:verb`.
             * @example queue:write
             */
            permission: string;
            /**
             * @description Limits it to one resource. Only for queue:read, queue:write, storage:read, storage:write, storage:delete, notify:read, notify:publish, secret:read, function:read, function:invoke, db:read, db:update, cache:read, cache:update, asg:read, asg:update.
             * @example jobs
             */
            resource?: string;
        };
        CreateServiceAccountDto: {
            /** @description All that it may do. You must hold each permission yourself. */
            grants: components["schemas"]["GrantDto"][];
            /**
             * @description Unique in the tenant.
             * @example order-worker
             */
            name: string;
        };
        UpdateServiceAccountDto: {
            /** @description All that it may do. You must hold each permission yourself. */
            grants: components["schemas"]["GrantDto"][];
        };
        AccountKeyDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description The kind of key.
             * @example api
             * @enum {string}
             */
            type: "api" | "access";
            /**
             * @description An API key, shown only when it is made.
             * @example cyk_0f3a…
             */
            api_key?: string;
            /**
             * @description For `AWS_ACCESS_KEY_ID`.
             * @example CYAK0F3A9C55E8F6B7A9
             */
            access_key_id?: string;
            /**
             * @description For `AWS_SECRET_ACCESS_KEY`. Shown only when it is made.
             * @example cys_0f3a…
             */
            secret_access_key?: string;
            /**
             * Format: date-time
             * @description When it was last used, to the minute. Null if it has never been used.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_used: string | null;
            /**
             * Format: date-time
             * @description When it stops working.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at?: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
        };
        CreateAccountKeyDto: {
            /**
             * @description `api` is an API key. `access` is a pair of keys for S3 and SQS.
             * @default api
             * @example api
             * @enum {string}
             */
            type?: "api" | "access";
            /**
             * @description How many days the key works. Without this, it does not expire.
             * @example 90
             */
            expires_in_days?: number;
        };
        TenantDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description Its display name.
             * @example Payments team
             */
            name: string;
            /**
             * @description Unique in this installation.
             * @example payments
             */
            slug: string;
            /**
             * Format: uuid
             * @description The user who made it, or was handed it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            owner_id: string;
            /**
             * @description A label for the operator. It sets no limit.
             * @example free
             * @enum {string}
             */
            plan: "free" | "pro" | "enterprise";
            /**
             * @description A suspended tenant is read-only.
             * @example active
             * @enum {string}
             */
            status: "active" | "suspended";
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        CreateTenantDto: {
            /**
             * @description Its display name.
             * @example Payments team
             */
            name: string;
            /**
             * @description Unique in this installation. It can stand in a URL for the id. By default it is made from the name.
             * @example payments
             */
            slug?: string;
        };
        RenameTenantDto: {
            /**
             * @description Its new display name.
             * @example Billing team
             */
            name: string;
            /**
             * @description Unique in this installation. It can stand in a URL for the id. By default it stays as it is.
             * @example billing
             */
            slug?: string;
        };
        TransferTenantDto: {
            /**
             * @description The email or the id of the new owner.
             * @example you@example.com
             */
            to: string;
        };
        QuotaDto: {
            /**
             * Format: uuid
             * @description Whose quota it is.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * @description The limit on instances.
             * @example 10
             */
            max_instances: number;
            /**
             * @description Instances, running or not.
             * @example 2
             */
            used_instances: number;
            /**
             * @description The limit on vCPUs.
             * @example 20
             */
            max_vcpus: number;
            /**
             * @description The vCPUs in use.
             * @example 2.5
             */
            used_vcpus: number;
            /**
             * @description The limit on memory.
             * @example 40960
             */
            max_memory_mb: number;
            /**
             * @description The memory in use.
             * @example 2048
             */
            used_memory_mb: number;
            /**
             * @description The limit on storage.
             * @example 500
             */
            max_storage_gb: number;
            /**
             * @description The storage in use, rounded up.
             * @example 0
             */
            used_storage_gb: number;
            /**
             * @description Whether the tenant may create clusters.
             * @example false
             */
            clusters_allowed: boolean;
        };
        AddMemberDto: {
            /**
             * Format: email
             * @description The user's email address.
             * @example you@example.com
             */
            email: string;
            /**
             * @description The name or id of a role that allows no more than yours.
             * @example developer
             */
            role: string;
        };
        InvitationDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description The only address that can accept it.
             * @example you@example.com
             */
            email: string;
            /**
             * Format: uuid
             * @description The role that it gives.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            role_id: string;
            /**
             * @description The token to give to the invited person. It is shown only when the invitation is made.
             * @example cyi_52c7…
             */
            token?: string;
            /**
             * Format: date-time
             * @description When it stops working.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at: string;
        };
        AcceptInvitationDto: {
            /**
             * @description The token of the invitation.
             * @example cyi_52c7…
             */
            token: string;
        };
        RoleDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description Unique in the tenant.
             * @example deployer
             */
            name: string;
            /**
             * @description What it is for.
             * @example Launches instances.
             */
            description: string;
            /**
             * @description What it allows.
             * @example [
             *       "instance:launch",
             *       "instance:read"
             *     ]
             */
            permissions: string[];
            /**
             * @description A built-in role cannot be changed.
             * @example false
             */
            is_built_in: boolean;
        };
        DefineRoleDto: {
            /**
             * @description Unique in the tenant.
             * @example deployer
             */
            name: string;
            /**
             * @description What it is for.
             * @default
             * @example Launches instances.
             */
            description?: string;
            /**
             * @description Each is `*` or `kind:verb`.
             * @default []
             * @example [
             *       "instance:launch",
             *       "instance:read"
             *     ]
             */
            permissions?: string[];
        };
        PermissionDto: {
            /**
             * @description `*` or `kind:verb`.
             * @example vpc:read
             */
            permission: string;
        };
        BindRoleDto: {
            /**
             * @description A member's id or email.
             * @example you@example.com
             */
            user_identifier: string;
            /**
             * @description The role's name or id.
             * @example developer
             */
            role_name: string;
        };
        GovernTenantDto: {
            /**
             * @description Only a label. It sets no limit.
             * @example free
             * @enum {string}
             */
            plan?: "free" | "pro" | "enterprise";
            /**
             * @description A suspended tenant is read-only, and its workloads keep running.
             * @example active
             * @enum {string}
             */
            status?: "active" | "suspended";
        };
        SetQuotaDto: {
            /**
             * @description The most instances that the tenant may have.
             * @example 50
             */
            max_instances?: number;
            /**
             * @description The most vCPUs that the tenant may use in all.
             * @example 100
             */
            max_vcpus?: number;
            /**
             * @description The most memory that the tenant may use in all.
             * @example 204800
             */
            max_memory_mb?: number;
            /**
             * @description The most storage that the tenant may use in all.
             * @example 2000
             */
            max_storage_gb?: number;
            /**
             * @description Lets the tenant create clusters, whose nodes can reach the host.
             * @example false
             */
            clusters_allowed?: boolean;
        };
        UserAccountDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description The address that the user logs in with.
             * @example you@example.com
             */
            email: string;
            /**
             * @description The user's display name.
             * @example Your Name
             */
            name: string;
            /**
             * @description Whether the user is a platform operator.
             * @example false
             */
            is_operator: boolean;
            /**
             * @description A disabled user can do nothing.
             * @example active
             * @enum {string}
             */
            status: "active" | "disabled";
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
            /**
             * Format: uuid
             * @description The personal tenant, if the user has one.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id?: string;
            /**
             * @description The user's role in that tenant.
             * @example owner
             */
            role?: string;
            /**
             * @description Whether the user may create tenants, whatever the installation's policy.
             * @example false
             */
            may_create_tenants: boolean;
        };
        GovernUserDto: {
            /**
             * @description Whether the user may use the routes under /admin.
             * @example false
             */
            is_operator?: boolean;
            /**
             * @description Whether the user may create tenants, whatever the installation's policy.
             * @example false
             */
            may_create_tenants?: boolean;
        };
        AccessPolicyDto: {
            /**
             * @description Whether an invited user gets a personal tenant, and may create more.
             * @example false
             */
            everyone_may_create_tenants: boolean;
            /**
             * @description Whether a role that can only read sees the values of plain variables.
             * @example false
             */
            viewers_see_variables: boolean;
        };
        SetAccessPolicyDto: {
            /**
             * @description Whether an invited user gets a personal tenant, and may create more.
             * @example false
             */
            everyone_may_create_tenants?: boolean;
            /**
             * @description Whether a role that can only read sees the values of plain variables.
             * @example false
             */
            viewers_see_variables?: boolean;
        };
        TotpDto: {
            /**
             * @description `pending` is from enrolment until a code has confirmed it.
             * @example on
             * @enum {string}
             */
            status: "off" | "pending" | "on";
            /**
             * @description How many recovery codes have not been used.
             * @example 10
             */
            recovery_codes_left: number;
        };
        TotpSecretDto: {
            /**
             * @description To type into an authenticator. It is shown only now.
             * @example JBSWY3DPEHPK3PXP
             */
            secret: string;
            /**
             * @description The same, for a QR code.
             * @example otpauth://totp/Cloudyard:you?secret=JBSWY3DP
             */
            uri: string;
        };
        EnrollTotpDto: {
            /**
             * @description Your password.
             * @example plum-Gravel-otter-9
             */
            password: string;
        };
        RecoveryCodesDto: {
            /**
             * @description Each stands in once for an authenticator's code. They are shown only now.
             * @example [
             *       "k5sw-y3dp-ehpk-3pxp"
             *     ]
             */
            recovery_codes: string[];
        };
        TotpCodeDto: {
            /**
             * @description The authenticator's code. Once it is confirmed, a recovery code will do too.
             * @example 123456
             */
            code: string;
        };
        SsoDto: {
            /**
             * @description Whether this installation has an OpenID provider.
             * @example true
             */
            is_enabled: boolean;
        };
        SsoAttemptDto: {
            /**
             * @description The page to open in a browser.
             * @example https://id.example.com/auth?…
             */
            authorization_url: string;
            /**
             * @description Keep it for `POST /auth/sso/finish`, and never put it in a URL.
             * @example cyo_7d2b…
             */
            secret: string;
            /**
             * Format: date-time
             * @description When it can no longer be finished.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at: string;
        };
        StartSsoDto: {
            /**
             * @description The browser brings the answer to this port of 127.0.0.1. Without one, it goes to the console.
             * @example 49152
             */
            port?: number;
        };
        FinishSsoDto: {
            /**
             * @description The secret of the sign-in.
             * @example cyo_7d2b…
             */
            secret: string;
            /**
             * @description The query that the browser came back with.
             * @example code=4f9a&state=5e1f
             */
            answer: string;
            /**
             * @description The token of an invitation to accept.
             * @example
             */
            invitation_token?: string;
        };
        SsoLinkDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description The provider.
             * @example https://id.example.com
             */
            issuer: string;
            /**
             * @description The provider's id for the account.
             * @example 248289761001
             */
            subject: string;
            /**
             * Format: date-time
             * @description When it was linked.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
        };
        EventDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The person who did it. Null for what the system did or observed.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string | null;
            /**
             * Format: uuid
             * @description The tenant that it happened in.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it happened.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description What happened.
             * @example INSTANCE_LAUNCH
             */
            action: string;
            /**
             * @description The kind of resource that it happened to.
             * @example INSTANCE
             */
            resource_type: string;
            /**
             * Format: uuid
             * @description The id of that resource.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            resource_id: string;
            /**
             * @description What changed. `reason` says why, and `caused_by` names the resource for which the system acted.
             * @example {
             *       "name": "web"
             *     }
             */
            metadata: {
                [key: string]: unknown;
            };
        };
        AuditEntryDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The person who did it. Null for what the system did or observed.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string | null;
            /**
             * Format: uuid
             * @description The tenant that it happened in.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it happened.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description Who did it: a user's email, a service account's name, or `system`. An id if the name is unknown.
             * @example you@example.com
             */
            actor: string;
            /**
             * @description What was done.
             * @example instance.launch
             */
            action: string;
            /**
             * @description The kind of resource that it was done to.
             * @example instance
             */
            resource_type: string;
            /**
             * Format: uuid
             * @description The id of that resource.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            resource_id: string;
            /**
             * @description What changed.
             * @example {
             *       "name": "web"
             *     }
             */
            details: {
                [key: string]: unknown;
            };
            /**
             * @description The caller's address.
             * @example 192.0.2.7
             */
            ip_address: string;
            /**
             * @description The caller's `User-Agent`.
             * @example curl/8.5.0
             */
            user_agent: string;
        };
        HostWarningDto: {
            /**
             * @description The kind of problem, for programs.
             * @example no_bridge_filter
             */
            code: string;
            /**
             * @description What the host lacks, and what that costs.
             * @example The module br_netfilter is not loaded.
             */
            problem: string;
            /**
             * @description What to do on the host.
             * @example sudo modprobe br_netfilter
             */
            remedy: string;
        };
        TunnelPeerDto: {
            /**
             * Format: uuid
             * @description The other host's id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            host_id: string;
            /**
             * @description The other host's name.
             * @example node-2
             */
            name: string;
            /**
             * @description The firewalls of both hosts were seen to allow only encrypted traffic between them.
             * @example true
             */
            encrypted: boolean;
            /**
             * Format: date-time
             * @description WireGuard's last handshake with that host, as of `observed_at`.
             * @example 2026-01-15T09:30:00.000Z
             */
            last_handshake_at?: string;
        };
        TunnelDto: {
            /**
             * @description As last observed. An only host has no use for a tunnel.
             * @example on
             * @enum {string}
             */
            status: "off" | "unused" | "starting" | "on" | "stopping";
            /**
             * @description What the tunnel waits for; otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description `kernel` or `wireguard-go`.
             * @example kernel
             */
            implementation?: string;
            /**
             * @description Its WireGuard public key.
             * @example xTIBA5rboUvnH4htodjb6e697QjLERt1NAB4mZqp8Dg=
             */
            public_key?: string;
            /**
             * Format: date-time
             * @description When a worker last read the tunnel.
             * @example 2026-01-15T09:30:00.000Z
             */
            observed_at?: string;
            /** @description Every other host. */
            peers: components["schemas"]["TunnelPeerDto"][];
            /**
             * @description The servers, on this host and its peers, whose traffic the tunnel carries.
             * @example [
             *       "10.0.0.5:8080"
             *     ]
             */
            services: string[];
        };
        CapacityDto: {
            /**
             * @description Reserved by the resources on the host.
             * @example 6
             */
            reserved_vcpus: number;
            /**
             * @description What may be reserved, if there is a limit.
             * @example 64
             */
            max_vcpus?: number;
            /**
             * @description Reserved by the resources on the host.
             * @example 6144
             */
            reserved_memory_mb: number;
            /**
             * @description What may be reserved, if there is a limit.
             * @example 32768
             */
            max_memory_mb?: number;
        };
        HostDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description Its name.
             * @example local
             */
            name: string;
            /**
             * @description As last observed.
             * @example ready
             * @enum {string}
             */
            status: "unknown" | "joining" | "ready" | "unavailable" | "lost";
            /**
             * @description Why it is not ready, or what it waits for; otherwise empty.
             * @example
             */
            status_reason: string;
            /** @description What the host lacks, though it runs workloads. */
            warnings: components["schemas"]["HostWarningDto"][];
            /**
             * @description Only an `open` one takes new work.
             * @example open
             * @enum {string}
             */
            scheduling: "open" | "cordoned" | "draining" | "removing";
            /**
             * @description Its engine, unless that is the workers' `DOCKER_HOST`.
             * @example tcp://10.0.0.6:2376
             */
            url?: string;
            /**
             * @description The address at which the other hosts reach it.
             * @example 10.0.0.6
             */
            address?: string;
            /**
             * @description The address that newly published ports bind to.
             * @example 0.0.0.0
             */
            publish_address?: string;
            /**
             * @description The host name that endpoints show to clients.
             * @example cloud.example.com
             */
            public_host?: string;
            /**
             * @description Its zone, or empty if it has none.
             * @example rack-1
             */
            zone: string;
            /**
             * @description Labels by which tenants choose hosts.
             * @example {
             *       "disk": "ssd"
             *     }
             */
            labels: {
                [key: string]: string;
            };
            /**
             * @description Reserved vCPUs may add up to this many times its cores.
             * @example 8
             */
            cpu_overcommit?: number;
            /**
             * @description Reserved memory may add up to this many times its memory.
             * @example 1
             */
            memory_overcommit?: number;
            /**
             * @description Whether it is a manager of the hosts' Swarm.
             * @example true
             */
            is_manager: boolean;
            /**
             * @description Whether an operator wants its traffic encrypted. `tunnel` says whether it is.
             * @example true
             */
            encryption: boolean;
            /** @description Its WireGuard tunnel to the other hosts. */
            tunnel: components["schemas"]["TunnelDto"];
            /**
             * Format: date-time
             * @description When its engine last answered a survey.
             * @example 2026-01-15T09:30:00.000Z
             */
            seen_at?: string;
            /**
             * @description Docker's version.
             * @example 28.2.2
             */
            engine_version?: string;
            /**
             * @description Its cores.
             * @example 8
             */
            cpus?: number;
            /**
             * @description Its memory.
             * @example 34359738368
             */
            memory_bytes?: number;
            /** @description How much of its CPU and memory is reserved. */
            capacity: components["schemas"]["CapacityDto"];
            /**
             * @description How many resources are on it. With none, it can be removed.
             * @example 12
             */
            placements: number;
            /**
             * @deprecated
             * @description Deprecated: use `placements`.
             * @example 12
             */
            residents: number;
            /**
             * @description Blocks that a VPC must stay clear of.
             * @example [
             *       "192.168.1.0/24"
             *     ]
             */
            routes: string[];
            /**
             * @description Containers, networks and volumes with this installation's label and an unknown id. They are left alone.
             * @example []
             */
            orphans: string[];
            /**
             * @deprecated
             * @description Deprecated: use `orphans`.
             * @example []
             */
            strays: string[];
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        TlsDto: {
            /**
             * @description The authority of the engine's certificate, in PEM.
             * @example -----BEGIN CERT…
             */
            ca: string;
            /**
             * @description The client's certificate.
             * @example -----BEGIN CERT…
             */
            cert: string;
            /**
             * @description Its private key.
             * @example -----BEGIN PRIVATE…
             */
            key: string;
        };
        SshDto: {
            /**
             * @description The key to log in with, without a passphrase.
             * @example -----BEGIN OPENSSH…
             */
            private_key: string;
            /**
             * @description The host's public key, as `ssh-keyscan` prints it.
             * @example ssh-ed25519 AAAA…
             */
            host_key: string;
        };
        AddHostDto: {
            /**
             * @description Where workers reach its engine: `unix://`, `tcp://` or `ssh://`.
             * @example tcp://10.0.0.6:2376
             */
            url: string;
            /** @description Credentials for `tcp://`. Only workers can decrypt them. */
            tls?: components["schemas"]["TlsDto"];
            /** @description Credentials for `ssh://`. Only workers can decrypt them. */
            ssh?: components["schemas"]["SshDto"];
            /**
             * @description Unique among the hosts.
             * @example node-2
             */
            name: string;
            /**
             * Format: ipv4
             * @description The address at which the other hosts reach this one.
             * @example 10.0.0.6
             */
            address: string;
            /**
             * Format: ipv4
             * @description The address that newly published ports bind to.
             * @example 0.0.0.0
             */
            publish_address?: string;
            /**
             * @description The host name or address that endpoints show to clients.
             * @example cloud.example.com
             */
            public_host?: string;
            /**
             * @description Hosts that may fail together share a zone.
             * @example rack-1
             */
            zone?: string;
            /**
             * @description Labels by which tenants choose hosts. They replace the host's present labels.
             * @example {
             *       "disk": "ssd"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /**
             * @description Reserved vCPUs may add up to this many times its cores.
             * @example 8
             */
            cpu_overcommit?: number;
            /**
             * @description Reserved memory may add up to this many times its memory.
             * @example 1
             */
            memory_overcommit?: number;
            /**
             * @description Encrypts its traffic to the other hosts that have this on. A new host has it on if any other has.
             * @example false
             */
            encryption?: boolean;
        };
        UpdateHostDto: {
            /**
             * @description Where workers reach its engine: `unix://`, `tcp://` or `ssh://`.
             * @example tcp://10.0.0.6:2376
             */
            url?: string;
            /** @description Credentials for `tcp://`. Only workers can decrypt them. */
            tls?: components["schemas"]["TlsDto"];
            /** @description Credentials for `ssh://`. Only workers can decrypt them. */
            ssh?: components["schemas"]["SshDto"];
            /**
             * @description Unique among the hosts.
             * @example node-2
             */
            name?: string;
            /**
             * Format: ipv4
             * @description The address at which the other hosts reach this one.
             * @example 10.0.0.6
             */
            address?: string;
            /**
             * Format: ipv4
             * @description The address that newly published ports bind to.
             * @example 0.0.0.0
             */
            publish_address?: string;
            /**
             * @description The host name or address that endpoints show to clients.
             * @example cloud.example.com
             */
            public_host?: string;
            /**
             * @description Hosts that may fail together share a zone.
             * @example rack-1
             */
            zone?: string;
            /**
             * @description Labels by which tenants choose hosts. They replace the host's present labels.
             * @example {
             *       "disk": "ssd"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /**
             * @description Reserved vCPUs may add up to this many times its cores.
             * @example 8
             */
            cpu_overcommit?: number;
            /**
             * @description Reserved memory may add up to this many times its memory.
             * @example 1
             */
            memory_overcommit?: number;
            /**
             * @description Encrypts its traffic to the other hosts that have this on. A new host has it on if any other has.
             * @example false
             */
            encryption?: boolean;
        };
        HostPlacementDto: {
            /**
             * Format: uuid
             * @description The resource's id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description The kind of resource.
             * @example instance
             */
            type: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * @description No host has the capacity for it yet.
             * @example false
             */
            waiting: boolean;
            /**
             * @description The vCPUs that it reserves.
             * @example 1
             */
            vcpus: number;
            /**
             * @description The memory that it reserves.
             * @example 1024
             */
            memory_mb: number;
        };
        ResidentDto: {
            /**
             * Format: uuid
             * @description The resource's id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description The kind of resource.
             * @example instance
             */
            type: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * @description No host has the capacity for it yet.
             * @example false
             */
            waiting: boolean;
            /**
             * @description The vCPUs that it reserves.
             * @example 1
             */
            vcpus: number;
            /**
             * @description The memory that it reserves.
             * @example 1024
             */
            memory_mb: number;
        };
        OrphanDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description A `container`, `network`, `volume` or `share`.
             * @example container
             */
            type: string;
            /**
             * @description Its name on the host or the shared server.
             * @example cloudyard-instance-3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            name: string;
            /**
             * @description The host or the shared server that it is on.
             * @example local
             */
            place: string;
            /**
             * Format: uuid
             * @description The resource id in its label or its name.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            resource_id: string;
            /**
             * @description Its addresses, which are allocated to nothing else.
             * @example [
             *       "10.208.0.7/32"
             *     ]
             */
            blocks: string[];
            /**
             * Format: date-time
             * @description When it was first seen.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
        };
        StrayDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description A `container`, `network`, `volume` or `share`.
             * @example container
             */
            type: string;
            /**
             * @description Its name on the host or the shared server.
             * @example cloudyard-instance-3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            name: string;
            /**
             * @description The host or the shared server that it is on.
             * @example local
             */
            place: string;
            /**
             * Format: uuid
             * @description The resource id in its label or its name.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            resource_id: string;
            /**
             * @description Its addresses, which are allocated to nothing else.
             * @example [
             *       "10.208.0.7/32"
             *     ]
             */
            blocks: string[];
            /**
             * Format: date-time
             * @description When it was first seen.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
        };
        FloatingAddressDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description The address.
             * @example 10.0.0.100
             */
            address: string;
            /**
             * @description What it leads to. One in `CLOUDYARD_ELASTIC_IPS` is an elastic IP.
             * @example published_ports
             * @enum {string}
             */
            use: "published_ports" | "elastic_ip";
            /**
             * Format: uuid
             * @description The host that was last seen to have it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            host_id?: string;
            /**
             * Format: date-time
             * @description When it was added.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
        };
        AddFloatingAddressDto: {
            /**
             * Format: ipv4
             * @description An unused address in a network that the hosts are on.
             * @example 10.0.0.100
             */
            address: string;
        };
        ImageDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * Format: uuid
             * @description The user who made it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            user_id: string;
            /**
             * Format: uuid
             * @description The tenant that owns it.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * Format: date-time
             * @description When it was made.
             * @example 2026-01-15T09:30:00.000Z
             */
            created_at: string;
            /**
             * @description The name that it was built or pushed under.
             * @example shop
             */
            name: string;
            /**
             * @description What a launch, a group, a step or `FROM` names it by.
             * @example cloudyard.internal/3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10/shop@sha256:5d41402a5d41402a5d41402a5d41402a5d41402a5d41402a5d41402a5d41402a
             */
            image: string;
            /**
             * @description The digest of its manifest.
             * @example sha256:5d41402a5d41402a5d41402a5d41402a5d41402a5d41402a5d41402a5d41402a
             */
            digest: string;
            /**
             * @description The tags that it was pushed with. An image with a tag does not expire.
             * @example [
             *       "v1"
             *     ]
             */
            tags: string[];
            /**
             * @description The size of its layers, including those that other images share.
             * @example 52428800
             */
            size_bytes: number;
            /**
             * @description The TCP ports that it exposes.
             * @example [
             *       3000
             *     ]
             */
            exposed_ports: number[];
            /**
             * Format: date-time
             * @description When it was last stored, launched or found in use.
             * @example 2026-01-15T09:30:00.000Z
             */
            used_at: string;
        };
        LedgerEntryDto: {
            /**
             * Format: uuid
             * @description Its id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description The kind of work.
             * @example instance
             */
            kind: string;
            /**
             * Format: uuid
             * @description The resource that it is for.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            resource_id: string;
            /**
             * Format: uuid
             * @description The resource's tenant.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id?: string;
            /**
             * @description The queue that it runs on.
             * @example provision
             */
            queue: string;
            /**
             * @description The state of the work.
             * @example idle
             * @enum {string}
             */
            state: "idle" | "scheduled" | "due" | "running" | "dead";
            /**
             * @description The request that last asked for it.
             * @example deploy-42
             */
            request_id?: string;
            /**
             * @description Failures in a row.
             * @example 0
             */
            attempts: number;
            /**
             * @description Why the last run did not settle.
             * @example Waiting for its VPC.
             */
            reason?: string;
            /**
             * Format: date-time
             * @description When the work is next due.
             * @example 2026-01-15T09:30:00.000Z
             */
            due_at?: string;
            /**
             * @description The worker that runs it, as host:pid.
             * @example worker-1:7
             */
            lease_owner?: string;
            /**
             * @description Goes up with every lease.
             * @example 3
             */
            fencing_token: number;
            /**
             * Format: date-time
             * @description Since when work that is never given up has kept failing.
             * @example 2026-01-15T09:30:00.000Z
             */
            failing_since?: string;
            /**
             * Format: date-time
             * @description When it was given up.
             * @example 2026-01-15T09:30:00.000Z
             */
            dead_at?: string;
            /**
             * Format: date-time
             * @description When it last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            updated_at: string;
        };
        WorkerDto: {
            /**
             * @description As host:pid, cut to 46 characters.
             * @example worker-1:7
             */
            name: string;
            /**
             * @description Whether it leads.
             * @example true
             */
            is_leader: boolean;
            /**
             * @description How many resources it is working on.
             * @example 2
             */
            running: number;
        };
        LeaderDto: {
            /**
             * @description The worker that leads, as host:pid. Null between leaders.
             * @example worker-1:7
             */
            leader: string | null;
            /**
             * @description Goes up with every election.
             * @example 4
             */
            term: number;
            /**
             * Format: date-time
             * @description When this term began.
             * @example 2026-01-15T09:30:00.000Z
             */
            elected_at?: string;
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
    Health_live: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The process answers. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["LivenessDto"];
                };
            };
        };
    };
    "Health_ready[0]": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The process is ready. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ReadinessDto"];
                };
            };
        };
    };
    "Health_ready[1]": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The process is ready. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ReadinessDto"];
                };
            };
        };
    };
    Instances_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description `key` or `key:value`. If repeated, all must match. */
                tag?: string[];
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["InstanceDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Instances_launch: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["LaunchDto"];
            };
        };
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["InstanceDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Instances_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["InstanceDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Instances_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Instances_stop: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ProgressDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Instances_start: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ProgressDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Instances_pause: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ProgressDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Instances_resume: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ProgressDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Instances_resize: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ResizeDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ProgressDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Instances_types: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["InstanceTypeDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    InstanceConsole_logs: {
        parameters: {
            query?: {
                /** @description How many of the last lines to return. */
                tail?: number;
                /** @description Go on sending new lines until the instance stops. */
                follow?: boolean;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
        };
    };
    InstanceConsole_stats: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["StatsDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    InstanceConsole_exec: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ExecDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ExecResultDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    InstanceTags_annotate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AnnotateDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    InstanceTags_tags: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: {
                            [key: string]: string;
                        };
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    InstanceTags_tag: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["TagDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    InstanceTags_untag: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The key. */
                key: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    InstanceVolumes_attach: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AttachVolumeDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AttachedDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    InstanceVolumes_detach: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RemountDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    InstanceGroups_attach: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["MembershipDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ProgressDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    InstanceGroups_detach: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["MembershipDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ProgressDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Stacks_plan: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ApplyStackDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["StackPlanDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Stacks_listRuns: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only the runs of this stack. */
                stack_id?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["StackRunDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Stacks_startRun: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ApplyStackDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["StackRunDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Stacks_getRun: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["StackRunDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Stacks_cancelRun: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["StackRunDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Stacks_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["StackDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Stacks_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["StackDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Stacks_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["StackRunDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Logs_search: {
        parameters: {
            query?: {
                /** @description Only logs of this type. A group's members count as instances too. */
                resource_type?: "group" | "instance" | "database" | "cache" | "function" | "job" | "build";
                /** @description Only lines that contain this text, in any letter case. */
                search?: string;
                /** @description Only lines that match this regular expression, in JavaScript's syntax. */
                pattern?: string;
                /** @description `pattern` matches in any letter case. */
                ignore_case?: boolean;
                /** @description Only lines from this time on. */
                start_time?: string;
                /** @description Only lines up to this time. */
                end_time?: string;
                /** @description Which lines come first. */
                order?: "newest" | "oldest";
                /** @description The most lines to return. A page also ends at 8 MiB. */
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LogPageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Logs_get: {
        parameters: {
            query?: {
                /** @description Only logs of this type. A group's members count as instances too. */
                resource_type?: "group" | "instance" | "database" | "cache" | "function" | "job" | "build";
                /** @description Only lines that contain this text, in any letter case. */
                search?: string;
                /** @description Only lines that match this regular expression, in JavaScript's syntax. */
                pattern?: string;
                /** @description `pattern` matches in any letter case. */
                ignore_case?: boolean;
                /** @description Only lines from this time on. */
                start_time?: string;
                /** @description Only lines up to this time. */
                end_time?: string;
                /** @description Which lines come first. */
                order?: "newest" | "oldest";
                /** @description The most lines to return. A page also ends at 8 MiB. */
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description The resource_id. */
                resource_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LogPageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Logs_follow: {
        parameters: {
            query?: {
                /** @description Only logs of this type. A group's members count as instances too. */
                resource_type?: "group" | "instance" | "database" | "cache" | "function" | "job" | "build";
                /** @description Only lines that contain this text, in any letter case. */
                search?: string;
                /** @description Only lines that match this regular expression, in JavaScript's syntax. */
                pattern?: string;
                /** @description `pattern` matches in any letter case. */
                ignore_case?: boolean;
                /** @description Begin here: a search's `position`, or the last event's id. By default, at the end. */
                position?: number;
            };
            header?: never;
            path: {
                /** @description The resource_id. */
                resource_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/event-stream": string;
                };
            };
        };
    };
    LogSettings_settings: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LogSettingsDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LogSettings_setRetention: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SetLogRetentionDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LogSettingsDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LogSettings_setCap: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SetLogCapDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LogSettingsDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LogDrains_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LogDrainDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LogDrains_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateLogDrainDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LogDrainDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LogDrains_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LogDrainDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LogDrains_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LogDrains_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateLogDrainDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LogDrainDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Terminals_open: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: never;
    };
    Terminals_copy: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: never;
    };
    PortForwards_instance: {
        parameters: {
            query: {
                /** @description The port inside the instance. */
                port: number;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: never;
    };
    PortForwards_database: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: never;
    };
    PortForwards_cache: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: never;
    };
    PortForwards_balancer: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: never;
    };
    Volumes_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["VolumeDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Volumes_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateVolumeDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["VolumeDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Volumes_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["VolumeDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Volumes_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Volumes_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateVolumeDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["VolumeDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Volumes_resize: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ResizeVolumeDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["VolumeDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Snapshots_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SnapshotDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Snapshots_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateSnapshotDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SnapshotDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Snapshots_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SnapshotDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Snapshots_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Snapshots_restore: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RestoreSnapshotDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["VolumeDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Backups_verify: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SnapshotDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Risks_get: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RisksDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Risks_getAll: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RisksDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Databases_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DatabaseDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Databases_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateDatabaseDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DatabaseDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Databases_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DatabaseDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Databases_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Databases_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateDatabaseDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DatabaseDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Databases_connection: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ConnectionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Databases_stop: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Databases_start: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Databases_rotate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RotateCredentialsDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Directory_engines: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["EngineDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Directory_ownExporters: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ExporterDto"][];
                };
            };
        };
    };
    Directory_exporters: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ExporterDto"][];
                };
            };
        };
    };
    Replicas_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DatabaseDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Replicas_create: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateReplicaDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DatabaseDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Replicas_promote: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Replicas_switchover: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SwitchoverDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DatabaseDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Backups_listOfDatabase: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SnapshotDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Backups_snapshotDatabase: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SnapshotNoteDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SnapshotDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Backups_restoreDatabase: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RestoreDatabaseDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DatabaseDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Backups_clone: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CloneDatabaseDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DatabaseDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Backups_listOfCache: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SnapshotDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Backups_snapshotCache: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SnapshotNoteDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SnapshotDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Backups_restoreCache: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RestoreCacheDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CacheDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Caches_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CacheDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Caches_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateCacheDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CacheDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Caches_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CacheDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Caches_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Caches_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateCacheDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CacheDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Caches_connection: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ConnectionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Caches_stats: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CacheStatsDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Caches_flush: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Caches_stop: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Caches_start: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Caches_rotate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RotateCredentialsDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Queues_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["QueueDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Queues_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateQueueDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["QueueDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Queues_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["QueueDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Queues_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Queues_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateQueueDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["QueueDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Queues_purge: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Messages_receive: {
        parameters: {
            query?: {
                /** @description The most messages to return. It is clamped to between 1 and 10. */
                max_messages?: number;
                /** @description How long to wait for the first message. By default, the queue's `wait_seconds`. */
                wait_seconds?: number;
                /** @description How many seconds the messages stay hidden. By default, the queue's `visibility_timeout`. */
                visibility_timeout?: number;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["QueueMessageDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Messages_send: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SendMessageDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["QueueMessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Messages_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The receipt_handle. */
                receipt_handle: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Messages_changeVisibility: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The receipt_handle. */
                receipt_handle: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["VisibilityDto"];
            };
        };
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Messages_sendBatch: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SendBatchDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["EntryResultDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Messages_deleteBatch: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["DeleteBatchDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["EntryResultDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Messages_changeBatch: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["VisibilityBatchDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["EntryResultDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Redrives_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RedriveDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Redrives_start: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["StartRedriveDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RedriveDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Redrives_cancel: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The redrive_id. */
                redrive_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RedriveDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Buckets_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BucketDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Buckets_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateBucketDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BucketDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Buckets_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BucketDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Buckets_delete: {
        parameters: {
            query?: {
                /** @description Also deletes all objects in the bucket. */
                force?: boolean;
            };
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Buckets_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateBucketDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BucketDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Buckets_setVersioning: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["VersioningDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UpdatedDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Objects_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only keys that begin with this. */
                prefix?: string;
                /** @description Keys that contain this after the prefix are grouped into one entry, which ends with it. */
                delimiter?: string;
            };
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["EntryDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Objects_get: {
        parameters: {
            query?: {
                /** @description By default, the latest version. `null` names the version that has no id. */
                versionId?: string;
            };
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
                /** @description The key, which may hold slashes. */
                key: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/octet-stream": string;
                };
            };
        };
    };
    Objects_put: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
                /** @description The key, which may hold slashes. */
                key: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/octet-stream": string;
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ObjectDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Objects_delete: {
        parameters: {
            query?: {
                /** @description By default, the latest version. `null` names the version that has no id. */
                versionId?: string;
            };
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
                /** @description The key, which may hold slashes. */
                key: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Objects_listVersions: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
                /** @description The key, which may hold slashes. */
                key: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ObjectDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Objects_presign: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
                /** @description The key, which may hold slashes. */
                key: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["PresignDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PresignedDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Objects_getPresigned: {
        parameters: {
            query: {
                /** @description Part of the presigned URL. Leave it unchanged. */
                expires: number;
                /** @description Part of the presigned URL. Leave it unchanged. */
                signature: string;
                /** @description Only informative. The signature covers the request's own method. */
                method?: "GET" | "PUT";
            };
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
                /** @description The key, which may hold slashes. */
                key: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/octet-stream": string;
                };
            };
        };
    };
    Objects_putPresigned: {
        parameters: {
            query: {
                /** @description Part of the presigned URL. Leave it unchanged. */
                expires: number;
                /** @description Part of the presigned URL. Leave it unchanged. */
                signature: string;
                /** @description Only informative. The signature covers the request's own method. */
                method?: "GET" | "PUT";
            };
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
                /** @description The key, which may hold slashes. */
                key: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/octet-stream": string;
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ObjectDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Uploads_begin: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The bucket. */
                bucket: string;
                /** @description The key, which may hold slashes. */
                key: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["BeginUploadDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UploadDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Uploads_putPart: {
        parameters: {
            query: {
                /** @description The part's number. When the upload is completed, the numbers must run from 1 without a gap. */
                part: number;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/octet-stream": string;
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PartDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Uploads_complete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ObjectDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Uploads_abort: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    ScalingGroups_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ScalingGroupDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ScalingGroups_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateScalingGroupDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ScalingGroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ScalingGroups_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ScalingGroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ScalingGroups_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    ScalingGroups_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateScalingGroupDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ScalingGroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ScalingGroups_rollOut: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["TemplateDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ScalingGroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ScalingGroups_listDecisions: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DecisionDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Revisions_history: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RevisionDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Revisions_rollback: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RollbackDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ScalingGroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Revisions_restart: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ScalingGroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Revisions_editEnv: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["EditEnvDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ScalingGroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Revisions_rotateKeys: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ScalingGroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    GroupMembers_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["GroupMemberDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    GroupMembers_protect: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The instance_id. */
                instance_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ProtectDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["GroupMemberDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Jobs_run: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RunJobDto"];
            };
        };
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["JobDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Jobs_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only the jobs of this group. */
                group_id?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["JobDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Jobs_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["JobDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Jobs_logs: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
        };
    };
    Jobs_cancel: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["JobDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Deployments_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DeploymentDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Deployments_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateDeploymentDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DeploymentDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Deployments_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DeploymentDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Deployments_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Deployments_scale: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ScaleDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Deployments_scaleByPost: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ScaleDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Autoscalers_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AutoscalerDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Autoscalers_put: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ManifestDto"];
                "application/yaml": components["schemas"]["ManifestDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AutoscalerDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Autoscalers_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Autoscalers_scaleOnCpu: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CpuAutoscalerDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AutoscalerDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Autoscalers_load: {
        parameters: {
            query?: {
                /** @description How far back to go. */
                hours?: number;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LoadDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Policies_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PolicyDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Policies_create: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreatePolicyDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PolicyDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Policies_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    PushedMetrics_push: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["PushDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Rehearsals_evaluate: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["EvaluateDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["EvaluationDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Rehearsals_simulate: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SimulateDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SimulationDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Clusters_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Clusters_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateClusterDto"];
            };
        };
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Clusters_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Clusters_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Clusters_kubeconfig: {
        parameters: {
            query?: {
                /** @description `admin` needs `cluster:update`. A `viewer` can only read. */
                role?: "admin" | "viewer";
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: string;
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Clusters_bundle: {
        parameters: {
            query?: {
                /** @description `admin` needs `cluster:update`. A `viewer` can only read. */
                role?: "admin" | "viewer";
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BundleDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Clusters_health: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterHealthDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Clusters_versions: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ReleaseDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterNodes_scale: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ScaleClusterDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterNodes_scaleByPost: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ScaleClusterDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterNodes_nodes: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["NodeDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterNodes_createGroup: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateNodeGroupDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["NodeGroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterNodes_updateGroup: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The name. */
                name: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateNodeGroupDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["NodeGroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterNodes_deleteGroup: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The name. */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterNodes_autoscaler: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterAutoscalerDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterNodes_setAutoscaler: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SetClusterAutoscalerDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterAutoscalerDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterNodes_decisions: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["NodeDecisionDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterOperations_upgrade: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpgradeClusterDto"];
            };
        };
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterOperations_repair: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterOperations_rotate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterOperations_listBackups: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterBackupDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterOperations_backUp: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterBackupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterOperations_restore: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RestoreClusterDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ClusterOperations_setBackupPolicy: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ClusterBackupPolicyDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ClusterDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Pipelines_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PipelineDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Pipelines_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreatePipelineDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PipelineDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Pipelines_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PipelineDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Pipelines_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdatePipelineDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PipelineDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Pipelines_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Pipelines_webhook: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The provider. */
                provider: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PushAnswerDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    PipelineRuns_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PipelineRunDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    PipelineRuns_start: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["StartRunDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PipelineRunDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    PipelineRuns_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PipelineRunDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    PipelineRuns_cancel: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PipelineRunDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    PipelineRuns_rerun: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PipelineRunDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    PipelineRuns_steps: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Lists the checkout too, as the first step. */
                include_checkout?: boolean;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PipelineStepDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    PipelineRuns_readLog: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only this step: its id, its name, or `stage/name`. */
                step?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PipelineLogDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    PipelineRuns_followLog: {
        parameters: {
            query?: {
                /** @description Only this step: its id, its name, or `stage/name`. */
                step?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
        };
    };
    Builds_getContext: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The digest. */
                digest: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BuildContextDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Builds_uploadContext: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The digest. */
                digest: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/octet-stream": string;
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BuildContextDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Builds_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only the builds of this image. */
                name?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BuildDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Builds_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateBuildDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BuildDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Builds_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BuildDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Builds_cancel: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BuildDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Builds_logs: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
        };
    };
    Previews_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only the previews of this pipeline. */
                pipeline_id?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PreviewDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Previews_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PreviewDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Previews_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Previews_approve: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ApprovePreviewDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PreviewDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Previews_redeploy: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PreviewDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Vpcs_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["VpcDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Vpcs_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateVpcDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["VpcDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Vpcs_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["VpcDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Vpcs_delete: {
        parameters: {
            query?: {
                /** @description Also delete the VPC's resources, unless one holds data. */
                force?: boolean;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Vpcs_rename: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RenameVpcDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["VpcDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Subnets_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SubnetDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Subnets_create: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateSubnetDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SubnetDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Subnets_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SubnetDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Subnets_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Spanning_span: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SpanVpcsDto"];
            };
        };
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SpannedDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    SecurityGroups_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description List only this VPC's groups. */
                vpc_id?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["GroupDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    SecurityGroups_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateGroupDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["GroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    SecurityGroups_get: {
        parameters: {
            query?: {
                /** @description Needed if groups of several VPCs have the name. */
                vpc_id?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["GroupDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    SecurityGroups_delete: {
        parameters: {
            query?: {
                /** @description Needed if groups of several VPCs have the name. */
                vpc_id?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    SecurityGroups_addRule: {
        parameters: {
            query?: {
                /** @description Needed if groups of several VPCs have the name. */
                vpc_id?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateRuleDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RuleDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    SecurityGroups_removeRule: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    LoadBalancers_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BalancerDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LoadBalancers_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateBalancerDto"];
            };
        };
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BalancerDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LoadBalancers_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["BalancerDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LoadBalancers_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LoadBalancers_listTargets: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TargetDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LoadBalancers_addTarget: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AddTargetDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TargetAddedDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    LoadBalancers_removeTarget: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The instance_id. */
                instance_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Domains_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DomainDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Domains_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateDomainDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DomainDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Domains_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DomainDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Domains_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Domains_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateDomainDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DomainDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Domains_renew: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DomainDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Domains_uploadCertificate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UploadCertificateDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DomainDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Domains_removeCertificate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DomainDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    DomainGrants_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DomainGrantDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    DomainGrants_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateGrantDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DomainGrantDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    DomainGrants_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Authority_certificate: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
        };
    };
    ElasticIps_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ElasticIpDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ElasticIps_allocate: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ElasticIpDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ElasticIps_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ElasticIpDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ElasticIps_release: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ElasticIps_associate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AssociateDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ElasticIpDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ElasticIps_disassociate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ElasticIpDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Secrets_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SecretDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Secrets_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateSecretDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SecretDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Secrets_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["OpenSecretDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Secrets_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Secrets_listVersions: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SecretVersionDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Secrets_addVersion: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NewVersionDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SecretVersionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Secrets_getVersion: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The version. */
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["OpenSecretVersionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Secrets_deleteVersion: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The version. */
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Functions_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["FunctionDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Functions_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "multipart/form-data": components["schemas"]["CreateFunctionForm"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["FunctionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Functions_listRuntimes: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RuntimeDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Functions_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["FunctionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Functions_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Functions_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateFunctionDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["FunctionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Functions_replaceCode: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "multipart/form-data": components["schemas"]["ReplaceCodeForm"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["FunctionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Invocations_invoke: {
        parameters: {
            query?: {
                /** @description Answers 202 at once, and queues the invocation. */
                async?: boolean;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/octet-stream": string;
                "text/plain": string;
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["InvocationDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["InvocationDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Invocations_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["InvocationDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Invocations_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The invocation_id. */
                invocation_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["InvocationDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Triggers_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TriggerDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Triggers_create: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateTriggerDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TriggerDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Triggers_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The trigger_id. */
                trigger_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Topics_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TopicDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Topics_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateTopicDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TopicDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Topics_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TopicDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Topics_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Topics_publish: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["PublishDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["PublishedDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Subscriptions_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SubscriptionDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Subscriptions_create: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SubscribeDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["NewSubscriptionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Subscriptions_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SubscriptionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Subscriptions_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Subscriptions_listDeliveries: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Lists only the deliveries with this status. */
                status?: "PENDING" | "DELIVERED" | "DEAD_LETTERED" | "FAILED";
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DeliveryDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Subscriptions_redrive: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RedrivenDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Subscriptions_getDelivery: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["OpenDeliveryDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    CronJobs_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CronJobDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    CronJobs_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateCronJobDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CronJobDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    CronJobs_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CronJobDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    CronJobs_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateCronJobDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CronJobDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    CronJobs_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    CronJobs_pause: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    CronJobs_resume: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    CronJobs_listRuns: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CronRunDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Usage_current: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Lists only the resources of this type. */
                type?: "instance" | "scaling group" | "load balancer" | "database" | "cache" | "volume" | "cluster";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["CurrentUsageDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Usage_history: {
        parameters: {
            query?: {
                /** @description Tells apart resources that have the same name. */
                type?: "instance" | "scaling group" | "load balancer" | "database" | "cache" | "volume" | "cluster";
                /** @description The start of the range, at most 31 days ago. */
                start_time?: string;
                /** @description The end of the range. By default now. */
                end_time?: string;
                /** @description The length of the range, in place of `start_time`. By default 1. */
                hours?: number;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UsageHistoryDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Usage_report: {
        parameters: {
            query?: {
                /** @description The last month of the report, in UTC. By default this one. */
                month?: string;
                /** @description How many months the report has. */
                months?: number;
                /** @description What each line adds up. */
                by?: "tenant" | "resource";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UsageReportDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Usage_reportCsv: {
        parameters: {
            query?: {
                /** @description The last month of the report, in UTC. By default this one. */
                month?: string;
                /** @description How many months the report has. */
                months?: number;
                /** @description What each line adds up. */
                by?: "tenant" | "resource";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/octet-stream": string;
                };
            };
        };
    };
    Usage_reportOfAll: {
        parameters: {
            query?: {
                /** @description The last month of the report, in UTC. By default this one. */
                month?: string;
                /** @description How many months the report has. */
                months?: number;
                /** @description What each line adds up. */
                by?: "tenant" | "resource";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UsageReportDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Usage_reportOfAllCsv: {
        parameters: {
            query?: {
                /** @description The last month of the report, in UTC. By default this one. */
                month?: string;
                /** @description How many months the report has. */
                months?: number;
                /** @description What each line adds up. */
                by?: "tenant" | "resource";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/octet-stream": string;
                };
            };
        };
    };
    Alerts_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Lists only the alerts with this status. */
                status?: "open" | "resolved" | "silenced";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Alerts_rules: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertRuleDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Alerts_disableRule: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AlertRuleNameDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertRuleDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Alerts_enableRule: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AlertRuleNameDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertRuleDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AlertChannels_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertChannelDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AlertChannels_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateAlertChannelDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertChannelDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AlertChannels_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertChannelDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AlertChannels_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    AlertChannels_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateAlertChannelDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertChannelDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AlertChannels_test: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AlertChannels_redrive: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AdminAlerts_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Lists only the alerts with this status. */
                status?: "open" | "resolved" | "silenced";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AdminAlerts_rules: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertRuleDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AdminAlerts_disableRule: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AlertRuleNameDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertRuleDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AdminAlerts_enableRule: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AlertRuleNameDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertRuleDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AdminAlertChannels_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertChannelDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AdminAlertChannels_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateAlertChannelDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertChannelDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AdminAlertChannels_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertChannelDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AdminAlertChannels_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    AdminAlertChannels_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateAlertChannelDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AlertChannelDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AdminAlertChannels_test: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AdminAlertChannels_redrive: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Dependencies_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The resource_id. */
                resource_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["DependenciesDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Users_register: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RegisterDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UserDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Users_login: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["LoginDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SessionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Users_me: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UserDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    PasswordResets_forgot: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ForgotPasswordDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    PasswordResets_reset: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ResetPasswordDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    PasswordResets_issue: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ForgotPasswordDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ResetTokenDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Keys_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["KeyDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Keys_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateKeyDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["KeyDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Keys_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Keys_rotate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["KeyDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Keys_regenerate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["KeyDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AccessKeys_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AccessKeyDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AccessKeys_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateAccessKeyDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AccessKeyDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    AccessKeys_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    ServiceAccounts_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ServiceAccountDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ServiceAccounts_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateServiceAccountDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ServiceAccountDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ServiceAccounts_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ServiceAccountDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ServiceAccounts_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    ServiceAccounts_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateServiceAccountDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ServiceAccountDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ServiceAccounts_listKeys: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AccountKeyDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ServiceAccounts_createKey: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateAccountKeyDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AccountKeyDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    ServiceAccounts_revokeKey: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The key_id. */
                key_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Tenants_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TenantDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Tenants_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateTenantDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TenantDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Tenants_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TenantDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Tenants_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Tenants_rename: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RenameTenantDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TenantDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Tenants_transfer: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["TransferTenantDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TenantDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Tenants_makeDefault: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Tenants_quota: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["QuotaDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Members_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UserDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Members_add: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AddMemberDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Members_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The member. */
                member: string;
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Members_listInvitations: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["InvitationDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Members_invite: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AddMemberDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["InvitationDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Members_withdraw: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The invitation. */
                invitation: string;
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Members_accept: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AcceptInvitationDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Roles_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RoleDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Roles_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["DefineRoleDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RoleDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Roles_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RoleDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Roles_redefine: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["DefineRoleDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RoleDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Roles_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Roles_allow: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["PermissionDto"];
            };
        };
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Roles_disallow: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
                /** @description The permission. */
                permission: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Roles_bindings: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UserDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Roles_bind: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["BindRoleDto"];
            };
        };
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Operators_tenants: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TenantDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operators_deleteTenant: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Operators_govern: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["GovernTenantDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TenantDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operators_quota: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["QuotaDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operators_setQuota: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SetQuotaDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["QuotaDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operators_transferTenant: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["TransferTenantDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TenantDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operators_users: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UserAccountDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operators_deleteUser: {
        parameters: {
            query?: {
                /** @description The email or the id of the user who gets the tenants that this one owns. */
                transfer_to?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Operators_setOperator: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["GovernUserDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UserAccountDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operators_disableUser: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UserAccountDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operators_enableUser: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["UserAccountDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operators_resetTotp: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    Policy_get: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AccessPolicyDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Policy_set: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SetAccessPolicyDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AccessPolicyDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Totp_get: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TotpDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Totp_enroll: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["EnrollTotpDto"];
            };
        };
        responses: {
            /** @description Done. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["TotpSecretDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Totp_confirm: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["TotpCodeDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RecoveryCodesDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Totp_newRecoveryCodes: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["TotpCodeDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["RecoveryCodesDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Totp_disable: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["TotpCodeDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Sso_get: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SsoDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Sso_start: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["StartSsoDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SsoAttemptDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Sso_callback: {
        parameters: {
            query: {
                /** @description As it was sent to the provider. */
                state: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: never;
    };
    Sso_finish: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["FinishSsoDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SessionDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Sso_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SsoLinkDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Sso_link: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["StartSsoDto"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SsoAttemptDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Sso_unlink: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
        };
    };
    History_events: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description List only the events of the resource with this id. */
                resource_id?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["EventDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    History_stream: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/event-stream": string;
                };
            };
        };
    };
    History_audit: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description The caller's entries, or every member's, which needs `*`. */
                scope?: "own" | "tenant";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["AuditEntryDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Hosts_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["HostDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Hosts_add: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AddHostDto"];
            };
        };
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["HostDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Hosts_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["HostDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Hosts_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Hosts_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateHostDto"];
            };
        };
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["HostDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Hosts_placements: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["HostPlacementDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Hosts_residents: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ResidentDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Hosts_cordon: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["HostDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Hosts_drain: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["HostDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Hosts_uncordon: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["HostDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Hosts_acceptEngine: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["HostDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Orphans_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["OrphanDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Orphans_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Strays_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["StrayDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Strays_condemn: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    FloatingAddresses_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["FloatingAddressDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    FloatingAddresses_add: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AddFloatingAddressDto"];
            };
        };
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["FloatingAddressDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    FloatingAddresses_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["FloatingAddressDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    FloatingAddresses_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Images_list: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only the images of this name. */
                name?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ImageDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Images_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["ImageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Images_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["MessageDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operations_ledger: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only this kind of work. */
                kind?: string;
                /** @description Only the work of this resource. */
                resource_id?: string;
                /** @description Only work that keeps failing, and is never given up. */
                failing?: boolean;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LedgerEntryDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operations_deadLetters: {
        parameters: {
            query?: {
                /** @description The most items to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only this kind of work. */
                kind?: string;
                /** @description Only the work of this resource. */
                resource_id?: string;
                /** @description Only work that keeps failing, and is never given up. */
                failing?: boolean;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LedgerEntryDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operations_redrive: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its id, or its name if it has one. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LedgerEntryDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operations_workers: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["WorkerDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operations_leader: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LeaderDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    Operations_resign: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["LeaderDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
}
