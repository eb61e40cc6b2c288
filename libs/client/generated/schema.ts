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
         * @description Answers at once. With `Prefer: wait=30` it waits for the instance to be ready.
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
         * @description SIGTERM, then SIGKILL after 10 s. It keeps its files, address, ports and quota.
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
         * @description It goes on running, unless it uses more memory than the new type has.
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
         * @description stdout and stderr together; of the last lines, at most 4 MiB. Without a container, 409.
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
         * @description Takes a second or two. If it is not running, 409.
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
         * @description It runs at most once, with no terminal and no input.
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
         * Take a volume from its instance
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
         * @description It goes on running, and from then on accepts only what its groups allow.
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
         * @description Out of its last group, it is open within its VPC.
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
         * @description Its snapshots stay. While it is attached or being copied, 400.
         *
         *     Needs the permission `volume:delete`.
         */
        delete: operations["Volumes_delete"];
        options?: never;
        head?: never;
        patch?: never;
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
         * @description While it is being restored, 409.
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
         * @description Its snapshots stay. With replicas or `deletion_protection`, 409.
         *
         *     Needs the permission `db:delete`.
         */
        delete: operations["Databases_delete"];
        options?: never;
        head?: never;
        /**
         * Change a database, and its replicas
         * @description Some parameters restart the server. If it will not start with them, they are taken back, and `parameters_error` says why.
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
         * @description It holds the password, so leave to read is not enough.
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
         * @description What `connection` gives works at every moment. Open connections stay.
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
         * List the engines, versions and parameters that can be had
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
         * @description For Prometheus' `http_sd_configs`, so it has no envelope and no pages.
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
         * @description For Prometheus' `http_sd_configs`, so it has no envelope and no pages.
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
         * @description It has its primary's size, storage and parameters, and takes over if that fails.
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
         * @description It keeps its password, and gets a connection string of its own. For a primary, 400.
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
         * @description Nothing is lost, and the primary's connection string then leads to this one.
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
         * @description It is taken of the primary. While that is stopped, 409.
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
         * @description It also needs `snapshot:restore`. From a damaged snapshot, the database is FAILED.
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
         * @description As it is now, or as it was at `restore_time`. It also needs `snapshot:restore`.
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
         * Try a database's or a cache's snapshot
         * @description It is restored to a scratch server and read. `verification` records the result.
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
         * @description Its snapshots stay.
         *
         *     Needs the permission `cache:delete`.
         */
        delete: operations["Caches_delete"];
        options?: never;
        head?: never;
        /**
         * Change a cache
         * @description It goes on running, and keeps the keys that fit.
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
         * @description It holds the password, so leave to read is not enough.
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
         * @description A dedicated one without `persistence` loses its keys.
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
         * @description What `connection` gives works at every moment. Open connections stay.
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
         * @description Each is hidden for the visibility timeout, and then comes again unless deleted.
         *
         *     Needs the permission `queue:write`.
         */
        get: operations["Messages_receive"];
        put?: never;
        /**
         * Send a message
         * @description It is on disk when the answer comes.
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
         * @description It can be repeated. It is a 409 if the message has been received again since.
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
         * @description The answer has a result for each entry, in their order.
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
         * @description The answer has a result for each entry, in their order.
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
         * @description The answer has a result for each entry, in their order.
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
         * @description One that is not empty is a 409, unless `force` is set.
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
         * @description It heeds `Range`, `If-Range` and the `If-…` conditions. The ETag is its `checksum`.
         *
         *     Needs the permission `storage:read`.
         */
        get: operations["Objects_get"];
        /**
         * Put an object
         * @description Up to 5 GiB. A wrong `X-Content-Sha256` is a 409. It heeds `If-Match` and `If-None-Match: *`.
         *
         *     Needs the permission `storage:write`.
         */
        put: operations["Objects_put"];
        post?: never;
        /**
         * Delete an object, or one version of it
         * @description A key that has no object is no error.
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
         * Make a URL that needs no key
         * @description One for `PUT` also needs `storage:write`. It ends with the key that made it.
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
         * @description It heeds `Range`, `If-Range` and the `If-…` conditions. The ETag is its `checksum`.
         *
         *     Needs no key.
         */
        get: operations["Objects_getPresigned"];
        /**
         * Upload through a presigned URL
         * @description Up to 5 GiB. A wrong `X-Content-Sha256` is a 409. It heeds `If-Match` and `If-None-Match: *`.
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
         * @description It is aborted after a day without a part.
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
         * @description It reads them through, for the SHA-256 of the whole.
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
         * @description If its group has been given bounds, or an autoscaler, it must be within them.
         *
         *     Needs the permission `container:scale`.
         */
        put: operations["Deployments_scale"];
        /**
         * Set the number of replicas
         * @description If its group has been given bounds, or an autoscaler, it must be within them.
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
         * Read a cluster's autoscaler, and what it finds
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
         * Replace a cluster's credentials, and end the old ones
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
         * Put a cluster's state back to a backup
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
         * @description A field that is left out or empty stays as it is, and `config` is replaced whole. Runs that exist go on as they were.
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
         * Take a push from GitHub or GitLab
         * @description The pipeline is named by its id, and `provider` is `github` or `gitlab`. A wrong signature or token is a 401.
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
         * @description It is `CANCELED` once its steps have exited. One that ended otherwise is a 409.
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
         * @description While it has members, or another group's rule names it, 409.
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
         * @description Give either `cidr` or `source_group_id`. It waits for every member.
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
         * @description Connections that are open stay open. It waits for every member.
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
         * @description Answers at once. With `Prefer: wait=30` it waits for the `endpoint`.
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
         * @description It takes no new connection, and has `drain_seconds` to finish what it has.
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
         * @description It gets traffic once it has passed two checks, which the answer waits for.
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
         * @description While it is associated, 409.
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
         * @description Each container port of the instance's `ports` is opened on the address, under the same number. If the address or the instance is taken, 409.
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
         * @description Its connections are cut. If it is not associated, 400.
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
         * @description Messages that it has taken already are seen through.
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
         * @description Naming a queue, also for dead letters, needs `queue:write` too.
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
         * @description What a queue took at once is not listed.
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
         * @description A run whose tick has come already goes on.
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
         * @description Ticks that passed while it was paused are not made up for.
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
         * Make an account, with a personal tenant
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
         * @description Five failures in a row lock the account for 15 minutes.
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
         * Issue a reset token, to pass on by hand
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
         * @description It acts as you, with your role in each of your tenants.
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
         * @description It acts as you, with your role, in the tenant that it is made in.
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
         * @description The keys and invitations that they made in this tenant go too.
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
         * @description Pass the token on. They register with it, or accept it, within seven days.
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
         * @description Open invitations to it go with it.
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
        delete?: never;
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
         * @description A limit that is left out stays. One below present use stops only growth.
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
    "/admin/users": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List all users, each in their personal tenant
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
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Appoint or dismiss a platform operator, by id or email
         * @description Needs the key of a platform operator.
         */
        patch: operations["Operators_setOperator"];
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
         * @description It is given the system images, and joins the others in a Swarm.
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
    "/admin/hosts/{id}/residents": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List what is on a host
         * @description Needs the key of a platform operator.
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
         * @description What would lose files by moving stays, and is among its residents.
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
    "/admin/strays": {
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
         * Destroy a stray, and all else of the same resource
         * @description Needs the key of a platform operator.
         */
        delete: operations["Strays_condemn"];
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
             * @description The port inside.
             * @example 80
             */
            container_port: number;
            /**
             * @description Where to connect.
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
             * @description As launched. Without it, the latest at each start.
             * @example 1
             */
            version?: number;
            /**
             * @description The version that its container has.
             * @example 1
             */
            version_in_use?: number;
        };
        ReadinessCheckDto: {
            /**
             * @description A GET that answers 2xx or 3xx, or a connection.
             * @default http
             * @example http
             * @enum {string}
             */
            type?: "http" | "tcp";
            /**
             * @description The container's port.
             * @example 80
             */
            port: number;
            /**
             * @description For `http`.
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
             * @description `degraded` serves, but not as it should. `failed` does not serve. `unknown` has not been observed lately.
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
             * @description The host that it is on. None while it waits for room.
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
             * @description As launched.
             * @example [
             *       "GREETING=hello"
             *     ]
             */
            env?: string[];
            /** @description Its secrets, without their values. */
            secrets?: components["schemas"]["InstanceSecretDto"][];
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
             * @description Where the instance has it.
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
             * @description Pulled unless the host has it.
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
            /** @description Which hosts will do. By default any. */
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
            /**
             * @description Replaces the image's command. No shell reads it.
             * @example [
             *       "sleep",
             *       "600"
             *     ]
             */
            cmd?: string[];
            /**
             * @description Turn it off for an image that must be process 1, as with s6.
             * @default true
             * @example true
             */
            init?: boolean;
            /**
             * @description What follows when its command exits.
             * @default always
             * @example always
             * @enum {string}
             */
            restart_policy?: "always" | "on_failure" | "never";
            /** @description Decides `ready`. */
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
             * @description Volumes to mount. They outlive it.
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
             * @description For people.
             * @example Basic 2
             */
            name: string;
            /**
             * @description Enforced, up to the host's cores.
             * @example 1
             */
            vcpus: number;
            /**
             * @description Enforced.
             * @example 1024
             */
            memory_mb: number;
            /**
             * @description Nominal: not enforced.
             * @example 10
             */
            disk_gb: number;
            /**
             * @description Nominal: not enforced.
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
             * @description Over the last second or so; 100 is one core.
             * @example 12.5
             */
            cpu_percentage: number;
            /**
             * @description Without the file cache that can be dropped.
             * @example 5242880
             */
            memory_usage_bytes: number;
            /**
             * @description Its limit.
             * @example 1073741824
             */
            memory_limit_bytes: number;
            /**
             * @description Use as a part of the limit.
             * @example 0.49
             */
            memory_percentage: number;
            /**
             * @description Since it started.
             * @example 1296
             */
            network_rx_bytes?: number;
            /**
             * @description Since it started.
             * @example 648
             */
            network_tx_bytes?: number;
            /**
             * @description Since it started, if the host counts it.
             * @example 4096
             */
            disk_read_bytes?: number;
            /**
             * @description Since it started, if the host counts it.
             * @example 4096
             */
            disk_write_bytes?: number;
        };
        ExecResultDto: {
            /**
             * @description Left out if the time ran out.
             * @example 0
             */
            exit_code?: number;
            /**
             * @description What it printed, read as UTF-8.
             * @example Linux web
             */
            stdout: string;
            /**
             * @description What it printed as errors.
             * @example
             */
            stderr: string;
            /**
             * @description It printed more than the 1 MiB that is returned.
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
             * @description How long to wait for it.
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
             * @description Where the instance has it.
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
             * @description False until it is made, and on a host without loop devices.
             * @example true
             */
            size_enforced: boolean;
            /**
             * @description Counted every 15 s. It includes the filesystem's own.
             * @example 41943040
             */
            used_bytes?: number;
            /**
             * Format: uuid
             * @description The instance that has it.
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
             * @description Where that instance has it.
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
             * @description Unique in the tenant.
             * @example data
             */
            name: string;
            /**
             * @description Encrypts its files and its snapshots, under this key: `master`, or the name of a Transit key.
             * @example
             */
            kms_key_id?: string;
            /** @description Which hosts will do. By default any. */
            placement?: components["schemas"]["PlacementDto"];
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
             * @description Of the last trial restore.
             * @example PASSED
             * @enum {string}
             */
            status: "PENDING" | "PASSED" | "FAILED";
            /**
             * @description What it found.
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
             * @description That one's name.
             * @example orders
             */
            database_name?: string;
            /**
             * @description That one's engine.
             * @example postgres
             */
            engine?: string;
            /**
             * @description That one's version.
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
             * @description True once it is stored, if that is encrypted.
             * @example false
             */
            encrypted: boolean;
            /**
             * @description That of its source.
             * @example master
             */
            kms_key_id?: string;
            /**
             * @description What it takes of the blob store.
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
             * @description When a scheduled one is deleted.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at?: string;
            /** @description The last `verify`. */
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
             * @description For the volume that is made.
             * @example data
             */
            new_volume_name: string;
            /**
             * @description At least the snapshot's, which is the default.
             * @example 10
             */
            size_gb?: number;
            /**
             * @description Encrypts the volume, by default under the snapshot's key if it has one: `master`, or the name of a Transit key.
             * @example
             */
            kms_key_id?: string;
            /** @description Which hosts will do. By default any. */
            placement?: components["schemas"]["PlacementDto"];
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
             * @description As the catalogue names it.
             * @example 15
             */
            version: string;
            /**
             * @description What the server says that it is.
             * @example PostgreSQL 15.14
             */
            server_version?: string;
            /**
             * @description A server of its own, or a share of one.
             * @example dedicated
             * @enum {string}
             */
            tier: "dedicated" | "shared";
            /**
             * @description RUNNING means that a login and a query succeeded.
             * @example RUNNING
             * @enum {string}
             */
            status: "CREATING" | "STARTING" | "RUNNING" | "STOPPED" | "DELETING" | "FAILED";
            /**
             * @description What is under way or amiss; otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description Its published port, or 0 until it has one.
             * @example 20432
             */
            port: number;
            /**
             * @description Never a superuser.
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
             * @description Those that are set.
             * @example {
             *       "max_connections": "200"
             *     }
             */
            parameters: {
                [key: string]: string;
            };
            /**
             * @description Why the last change to them was taken back.
             * @example It would not start: …
             */
            parameters_error?: string;
            /**
             * @description Whether it has an exporter.
             * @example false
             */
            metrics_enabled: boolean;
            /**
             * @description Where that is published, once it answers.
             * @example 20187
             */
            metrics_port?: number;
            /**
             * @description True once its disk has been made, and is encrypted.
             * @example false
             */
            encrypted_volume: boolean;
            /**
             * @description The key that wraps its data keys.
             * @example orders-key
             */
            kms_key_id?: string;
            /**
             * @description Names that key and its holder.
             * @example orders-key/3f0c1a52
             */
            volume_key_ref?: string;
            /**
             * @description Counted twice a minute.
             * @example 41943040
             */
            used_bytes?: number;
            /**
             * @description How many connections it takes, in the shared tier.
             * @example 20
             */
            connection_limit?: number;
            /**
             * @description Whether it refuses to be deleted.
             * @example false
             */
            deletion_protection: boolean;
            /**
             * @description When snapshots are taken.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How long those are kept.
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
             * @description Whether a replica is receiving from it.
             * @example true
             */
            is_streaming?: boolean;
            /**
             * @description The age of the oldest write that a replica has not applied.
             * @example 0
             */
            replication_lag_seconds?: number;
            /**
             * @description Whether commits are to wait for a replica.
             * @example false
             */
            synchronous: boolean;
            /**
             * @description In GB, as far as it has been grown.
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
             * @description Where that is published, once it answers.
             * @example 20632
             */
            pooling_port?: number;
        };
        CreateDatabaseDto: {
            /**
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged, and `""` removes one.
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
             * @description Refuses to be deleted while this is on.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` is never.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How long scheduled snapshots and archived WAL are kept. 7 at first.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description In GB. 10 at first. It can grow, and never shrink.
             * @example 10
             */
            allocated_storage?: number;
            /**
             * @description Another name for `allocated_storage`.
             * @example 10
             */
            allocated_storage_gb?: number;
            /**
             * @description PostgreSQL: connections go through PgBouncer, in transaction mode.
             * @example false
             */
            pooling_enabled?: boolean;
            /**
             * @description Once it has a replica, a commit is acknowledged only when a replica has it too. While none is streaming, commits wait. Turning this off, or deleting the last replica, lets them go.
             * @example false
             */
            synchronous?: boolean;
            /**
             * @description Unique in the tenant.
             * @example orders
             */
            name: string;
            /**
             * @description A server of its own (the default), or a share of one.
             * @example dedicated
             * @enum {string}
             */
            tier?: "dedicated" | "shared";
            /**
             * @description From `GET /database-engines`. The first listed is the default.
             * @example 15
             */
            version?: string;
            /**
             * @description Its VPC. By default, the tenant's default one.
             * @example default
             */
            vpc_id?: string;
            /**
             * @description Encrypts its disk and its snapshots, under this key: `master`, or the name of a Transit key.
             * @example
             */
            kms_key_id?: string;
            /**
             * @description It is deleted this long after it was asked for.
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
             * @description On the publish address, through the pooler if that is on. A replica's reads from that replica; that of a database which is or has been the primary follows the primary.
             * @example postgres://cloud_user:5f2b…@127.0.0.1:20432/orders
             */
            connection_string: string;
            /**
             * @description The same, for instances in its VPC.
             * @example postgres://cloud_user:5f2b…@10.64.0.5:5432/orders
             */
            private_connection_string?: string;
            /**
             * @description The same, past the pooler.
             * @example postgres://cloud_user:5f2b…@127.0.0.1:20433/orders
             */
            unpooled_connection_string?: string;
            /**
             * @description This very server, whatever its role.
             * @example postgres://cloud_user:5f2b…@127.0.0.1:20434/orders
             */
            server_connection_string?: string;
            /**
             * @description Opens the engine's own client, from a shell.
             * @example psql postgres://cloud_user:5f2b…@127.0.0.1:20432/orders
             */
            command: string;
            /**
             * @description As in `connection_string`.
             * @example 127.0.0.1
             */
            host: string;
            /**
             * @description As in `connection_string`.
             * @example 20432
             */
            port: number;
            /**
             * @description As in `connection_string`.
             * @example cloud_user
             */
            username: string;
            /**
             * @description As in `connection_string`.
             * @example 5f2b…
             */
            password: string;
            /**
             * @description Its name inside the server.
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
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged, and `""` removes one.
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
             * @description Refuses to be deleted while this is on.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` is never.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How long scheduled snapshots and archived WAL are kept. 7 at first.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description In GB. 10 at first. It can grow, and never shrink.
             * @example 10
             */
            allocated_storage?: number;
            /**
             * @description Another name for `allocated_storage`.
             * @example 10
             */
            allocated_storage_gb?: number;
            /**
             * @description PostgreSQL: connections go through PgBouncer, in transaction mode.
             * @example false
             */
            pooling_enabled?: boolean;
            /**
             * @description Once it has a replica, a commit is acknowledged only when a replica has it too. While none is streaming, commits wait. Turning this off, or deleting the last replica, lets them go.
             * @example false
             */
            synchronous?: boolean;
        };
        EngineDto: {
            /**
             * @description `postgres`, `mysql` or `redis`.
             * @example mysql
             */
            engine: string;
            /**
             * @description The first listed of an engine and tier is the default.
             * @example 10.11
             */
            version: string;
            /**
             * @description What really runs.
             * @example MariaDB
             */
            product: string;
            /**
             * @description The tier that has it.
             * @example dedicated
             * @enum {string}
             */
            tier: "dedicated" | "shared";
            /**
             * @description The `parameters` that it takes.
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
             * @description Does not wait for the primary, and gives up what the replica lacks.
             * @default false
             * @example false
             */
            force?: boolean;
        };
        SnapshotNoteDto: {
            /**
             * @description Your own note.
             * @example Before the upgrade
             */
            description?: string;
        };
        RestoreDatabaseDto: {
            /**
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged, and `""` removes one.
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
             * @description Refuses to be deleted while this is on.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` is never.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How long scheduled snapshots and archived WAL are kept. 7 at first.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description In GB. 10 at first. It can grow, and never shrink.
             * @example 10
             */
            allocated_storage?: number;
            /**
             * @description Another name for `allocated_storage`.
             * @example 10
             */
            allocated_storage_gb?: number;
            /**
             * @description PostgreSQL: connections go through PgBouncer, in transaction mode.
             * @example false
             */
            pooling_enabled?: boolean;
            /**
             * @description Once it has a replica, a commit is acknowledged only when a replica has it too. While none is streaming, commits wait. Turning this off, or deleting the last replica, lets them go.
             * @example false
             */
            synchronous?: boolean;
            /**
             * @description Unique in the tenant.
             * @example orders
             */
            name: string;
            /**
             * @description A server of its own (the default), or a share of one.
             * @example dedicated
             * @enum {string}
             */
            tier?: "dedicated" | "shared";
            /**
             * @description From `GET /database-engines`. The first listed is the default.
             * @example 15
             */
            version?: string;
            /**
             * @description Its VPC. By default, the tenant's default one.
             * @example default
             */
            vpc_id?: string;
            /**
             * @description Encrypts its disk and its snapshots, under this key: `master`, or the name of a Transit key.
             * @example
             */
            kms_key_id?: string;
            /**
             * @description It is deleted this long after it was asked for.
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
             * @description PostgreSQL: it gets every commit up to this time, and none after.
             * @example 2026-01-15T09:30:00Z
             */
            restore_time?: string;
            /**
             * @description The snapshot to restore.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            snapshot_id?: string;
            /**
             * @description In its place, with `restore_time`: the database to restore.
             * @example orders
             */
            source_database_id?: string;
            /**
             * @description It must be the snapshot's.
             * @example postgres
             * @enum {string}
             */
            engine?: "postgres" | "mysql";
        };
        CloneDatabaseDto: {
            /**
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged, and `""` removes one.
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
             * @description Refuses to be deleted while this is on.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` is never.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How long scheduled snapshots and archived WAL are kept. 7 at first.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description In GB. 10 at first. It can grow, and never shrink.
             * @example 10
             */
            allocated_storage?: number;
            /**
             * @description Another name for `allocated_storage`.
             * @example 10
             */
            allocated_storage_gb?: number;
            /**
             * @description PostgreSQL: connections go through PgBouncer, in transaction mode.
             * @example false
             */
            pooling_enabled?: boolean;
            /**
             * @description Once it has a replica, a commit is acknowledged only when a replica has it too. While none is streaming, commits wait. Turning this off, or deleting the last replica, lets them go.
             * @example false
             */
            synchronous?: boolean;
            /**
             * @description Unique in the tenant.
             * @example orders
             */
            name: string;
            /**
             * @description A server of its own (the default), or a share of one.
             * @example dedicated
             * @enum {string}
             */
            tier?: "dedicated" | "shared";
            /**
             * @description From `GET /database-engines`. The first listed is the default.
             * @example 15
             */
            version?: string;
            /**
             * @description Its VPC. By default, the tenant's default one.
             * @example default
             */
            vpc_id?: string;
            /**
             * @description Encrypts its disk and its snapshots, under this key: `master`, or the name of a Transit key.
             * @example
             */
            kms_key_id?: string;
            /**
             * @description It is deleted this long after it was asked for.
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
             * @description PostgreSQL: it gets every commit up to this time, and none after.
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
             * @description As the catalogue names it.
             * @example 15
             */
            version: string;
            /**
             * @description What the server says that it is.
             * @example PostgreSQL 15.14
             */
            server_version?: string;
            /**
             * @description A server of its own, or a share of one.
             * @example dedicated
             * @enum {string}
             */
            tier: "dedicated" | "shared";
            /**
             * @description RUNNING means that a login and a query succeeded.
             * @example RUNNING
             * @enum {string}
             */
            status: "CREATING" | "STARTING" | "RUNNING" | "STOPPED" | "DELETING" | "FAILED";
            /**
             * @description What is under way or amiss; otherwise empty.
             * @example
             */
            status_reason: string;
            /**
             * @description Its published port, or 0 until it has one.
             * @example 20432
             */
            port: number;
            /**
             * @description Never a superuser.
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
             * @description Those that are set.
             * @example {
             *       "max_connections": "200"
             *     }
             */
            parameters: {
                [key: string]: string;
            };
            /**
             * @description Why the last change to them was taken back.
             * @example It would not start: …
             */
            parameters_error?: string;
            /**
             * @description Whether it has an exporter.
             * @example false
             */
            metrics_enabled: boolean;
            /**
             * @description Where that is published, once it answers.
             * @example 20187
             */
            metrics_port?: number;
            /**
             * @description True once its disk has been made, and is encrypted.
             * @example false
             */
            encrypted_volume: boolean;
            /**
             * @description The key that wraps its data keys.
             * @example orders-key
             */
            kms_key_id?: string;
            /**
             * @description Names that key and its holder.
             * @example orders-key/3f0c1a52
             */
            volume_key_ref?: string;
            /**
             * @description Counted twice a minute.
             * @example 41943040
             */
            used_bytes?: number;
            /**
             * @description How many connections it takes, in the shared tier.
             * @example 20
             */
            connection_limit?: number;
            /**
             * @description Whether it refuses to be deleted.
             * @example false
             */
            deletion_protection: boolean;
            /**
             * @description When snapshots are taken.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How long those are kept.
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
             * @description What its keys may take.
             * @example 128
             */
            memory_mb: number;
            /**
             * @description What goes when that is reached.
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
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged, and `""` removes one.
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
             * @description Refuses to be deleted while this is on.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` is never.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How long scheduled snapshots and archived WAL are kept. 7 at first.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description What its keys may take. 128 at first.
             * @example 128
             */
            memory_mb?: number;
            /**
             * @description What goes when that is reached. `allkeys-lru` at first.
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
             * @description There is one.
             * @example redis
             * @enum {string}
             */
            engine?: "redis";
            /**
             * @description A server of its own (the default), or a share of one.
             * @example dedicated
             * @enum {string}
             */
            tier?: "dedicated" | "shared";
            /**
             * @description From `GET /database-engines`. The first listed is the default.
             * @example 7.0
             */
            version?: string;
            /**
             * @description Its VPC. By default, the tenant's default one.
             * @example default
             */
            vpc_id?: string;
            /**
             * @description Encrypts its disk and its snapshots, under this key: `master`, or the name of a Transit key.
             * @example
             */
            kms_key_id?: string;
            /**
             * @description It is deleted this long after it was asked for.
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
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged, and `""` removes one.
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
             * @description Refuses to be deleted while this is on.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` is never.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How long scheduled snapshots and archived WAL are kept. 7 at first.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description What its keys may take. 128 at first.
             * @example 128
             */
            memory_mb?: number;
            /**
             * @description What goes when that is reached. `allkeys-lru` at first.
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
             * @description There is one.
             * @example redis
             * @enum {string}
             */
            engine?: "redis";
            /**
             * @description A server of its own (the default), or a share of one.
             * @example dedicated
             * @enum {string}
             */
            tier?: "dedicated" | "shared";
            /**
             * @description From `GET /database-engines`. The first listed is the default.
             * @example 7.0
             */
            version?: string;
            /**
             * @description Its VPC. By default, the tenant's default one.
             * @example default
             */
            vpc_id?: string;
            /**
             * @description Encrypts its disk and its snapshots, under this key: `master`, or the name of a Transit key.
             * @example
             */
            kms_key_id?: string;
            /**
             * @description It is deleted this long after it was asked for.
             * @example 3600
             */
            ttl_seconds?: number;
        };
        CacheStatsDto: {
            /**
             * @description What it takes now.
             * @example 1048576
             */
            used_memory_bytes: number;
            /**
             * @description What it may take.
             * @example 134217728
             */
            max_memory_bytes: number;
            /**
             * @description Your connections.
             * @example 3
             */
            connected_clients: number;
            /**
             * @description In all of its databases.
             * @example 1200
             */
            total_keys: number;
        };
        UpdateCacheDto: {
            /**
             * @description Settings of the engine, from the list in `GET /database-engines`. They are merged, and `""` removes one.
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
             * @description Refuses to be deleted while this is on.
             * @example false
             */
            deletion_protection?: boolean;
            /**
             * @description When snapshots are taken, as a cron expression in UTC. `""` is never.
             * @example 0 3 * * *
             */
            backup_schedule?: string;
            /**
             * @description How long scheduled snapshots and archived WAL are kept. 7 at first.
             * @example 7
             */
            backup_retention_days?: number;
            /**
             * @description What its keys may take. 128 at first.
             * @example 128
             */
            memory_mb?: number;
            /**
             * @description What goes when that is reached. `allkeys-lru` at first.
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
             * @description Messages that wait for a receiver.
             * @example 120
             */
            visible: number;
            /**
             * @description Received, and neither deleted nor timed out.
             * @example 8
             */
            in_flight: number;
            /**
             * @description Sent with a delay that has not run out.
             * @example 0
             */
            delayed: number;
            /**
             * @description Of all those together.
             * @example 32768
             */
            bytes: number;
            /**
             * @description How long the oldest has been in the queue, or 0.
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
             * @description A queue is made and deleted at once.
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
             * @description The same in seconds.
             * @example 345600
             */
            retention_seconds: number;
            /**
             * @description In bytes, attributes included.
             * @example 262144
             */
            max_message_size: number;
            /**
             * @description How long a new message is hidden.
             * @example 0
             */
            delay_seconds: number;
            /**
             * @description How long a receive waits, unless it says.
             * @example 0
             */
            wait_seconds: number;
            /**
             * @description Of a FIFO queue.
             * @example false
             */
            content_based_deduplication?: boolean;
            /**
             * @description Of a FIFO queue.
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
             * @description With a dead-letter queue, the receives that a message gets.
             * @example 10
             */
            max_receive_count?: number;
            /**
             * @description As set.
             * @example {
             *       "team": "billing"
             *     }
             */
            tags: {
                [key: string]: string;
            };
            /** @description What it holds. */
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
             * @description Seconds for which a received message is hidden. 30 at first.
             * @example 30
             */
            visibility_timeout?: number;
            /**
             * @description How long a message is kept. 4 at first.
             * @example 4
             */
            retention_days?: number;
            /**
             * @description In place of `retention_days`.
             * @example 345600
             */
            retention_seconds?: number;
            /**
             * @description In bytes, attributes included. The most at first.
             * @example 262144
             */
            max_message_size?: number;
            /**
             * @description How long a new message is hidden.
             * @example 0
             */
            delay_seconds?: number;
            /**
             * @description How long a receive waits, unless it says.
             * @example 0
             */
            wait_seconds?: number;
            /**
             * @description In a FIFO queue, a message without `deduplication_id` is known by its body.
             * @example false
             */
            content_based_deduplication?: boolean;
            /**
             * @description Within what a FIFO queue looks for repeats.
             * @example queue
             * @enum {string}
             */
            deduplication_scope?: "queue" | "group";
            /**
             * @description The queue that takes a message after its last receive. `""` is none.
             * @example
             */
            dead_letter_queue_id?: string;
            /**
             * @description With a dead-letter queue, the receives that a message gets. 10 at first.
             * @example 10
             */
            max_receive_count?: number;
            /**
             * @description They replace those that it has.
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
             * @description Keeps order within each group. By default, whether the name ends in `.fifo`.
             * @example false
             */
            fifo?: boolean;
        };
        UpdateQueueDto: {
            /**
             * @description Seconds for which a received message is hidden. 30 at first.
             * @example 30
             */
            visibility_timeout?: number;
            /**
             * @description How long a message is kept. 4 at first.
             * @example 4
             */
            retention_days?: number;
            /**
             * @description In place of `retention_days`.
             * @example 345600
             */
            retention_seconds?: number;
            /**
             * @description In bytes, attributes included. The most at first.
             * @example 262144
             */
            max_message_size?: number;
            /**
             * @description How long a new message is hidden.
             * @example 0
             */
            delay_seconds?: number;
            /**
             * @description How long a receive waits, unless it says.
             * @example 0
             */
            wait_seconds?: number;
            /**
             * @description In a FIFO queue, a message without `deduplication_id` is known by its body.
             * @example false
             */
            content_based_deduplication?: boolean;
            /**
             * @description Within what a FIFO queue looks for repeats.
             * @example queue
             * @enum {string}
             */
            deduplication_scope?: "queue" | "group";
            /**
             * @description The queue that takes a message after its last receive. `""` is none.
             * @example
             */
            dead_letter_queue_id?: string;
            /**
             * @description With a dead-letter queue, the receives that a message gets. 10 at first.
             * @example 10
             */
            max_receive_count?: number;
            /**
             * @description They replace those that it has.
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
             * @description It stays the same in a dead-letter queue.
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
             * @description As it was sent.
             * @example {"order": 17}
             */
            body: string;
            /**
             * @description As they were sent.
             * @example {
             *       "region": "eu",
             *       "priority": 2
             *     }
             */
            attributes: {
                [key: string]: unknown;
            };
            /**
             * @description Good until it is received again. Empty in the answer to a send.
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
             * @description From this queue, this time included.
             * @example 1
             */
            received_count: number;
            /**
             * @description As it was sent.
             * @example customer-7
             */
            group_id?: string;
            /**
             * @description In a FIFO queue.
             * @example order-17
             */
            deduplication_id?: string;
            /**
             * Format: uuid
             * @description Of a dead letter, the queue that gave it up.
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
             * @description Comes back exactly as sent.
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
             * @description In place of the queue's. Not in a FIFO queue.
             * @example 0
             */
            delay_seconds?: number;
            /**
             * @description Required in a FIFO queue, which keeps order within it.
             * @example
             */
            group_id?: string;
            /**
             * @description A FIFO queue takes one message with it in five minutes.
             * @example
             */
            deduplication_id?: string;
        };
        VisibilityDto: {
            /**
             * @description Seconds from now. 0 gives the message back at once.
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
            /** @description Why it was refused. */
            error?: components["schemas"]["ErrorDto"];
        };
        SendBatchDto: {
            /**
             * @description Each succeeds or fails by itself.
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
             * @description From a receive.
             * @example 3f0c1a52-17-3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            receipt_handle: string;
        };
        DeleteBatchDto: {
            /**
             * @description Each succeeds or fails by itself.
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
             * @description Seconds from now. 0 gives the message back at once.
             * @example 60
             */
            visibility_timeout: number;
            /**
             * @description From a receive.
             * @example 3f0c1a52-17-3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            receipt_handle: string;
        };
        VisibilityBatchDto: {
            /**
             * @description Each succeeds or fails by itself.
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
             * @description As asked for.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            destination_queue_id?: string;
            /**
             * @description As asked for.
             * @example 100
             */
            max_per_second?: number;
            /**
             * @description How it stands.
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
             * @description The messages that the queue held at its start.
             * @example 12
             */
            total: number;
            /**
             * @description Those that have been moved.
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
             * @description By default, each message goes back to the queue that gave it up.
             * @example
             */
            destination_queue_id?: string;
            /**
             * @description By default, as fast as it can.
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
             * @description A put or a delete keeps what was there as a version.
             * @example false
             */
            versioning_enabled: boolean;
            /**
             * @description Never, so far.
             * @example false
             */
            encryption_enabled: boolean;
            /**
             * @description Of every version, and the parts of unfinished uploads.
             * @example 1024
             */
            used_bytes: number;
            /**
             * @description Objects, with old versions and delete markers.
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
             * @description Always the same.
             * @example updated
             */
            status: string;
        };
        VersioningDto: {
            /**
             * @description Switching it off keeps the versions that there are.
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
             * @description It is the newest version of its key.
             * @example true
             */
            is_latest?: boolean;
            /**
             * @description Its length.
             * @example 5
             */
            size_bytes?: number;
            /**
             * @description As it was put. Empty for a delete marker.
             * @example image/jpeg
             */
            content_type?: string;
            /**
             * @description SHA-256, unless it came in parts through S3.
             * @example 2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824
             */
            checksum?: string;
            /**
             * @description Only what is whole is ever shown.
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
             * @description It stands for every key that begins with it.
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
             * @description It is the newest version of its key.
             * @example true
             */
            is_latest: boolean;
            /**
             * @description Its length.
             * @example 5
             */
            size_bytes: number;
            /**
             * @description As it was put. Empty for a delete marker.
             * @example image/jpeg
             */
            content_type: string;
            /**
             * @description SHA-256, unless it came in parts through S3.
             * @example 2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824
             */
            checksum?: string;
            /**
             * @description Only what is whole is ever shown.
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
             * @description It needs no key.
             * @example http://127.0.0.1:8080/storage/presigned/photos/cat.jpg?…
             */
            url: string;
            /**
             * @description What it allows.
             * @example GET
             * @enum {string}
             */
            method: "GET" | "PUT";
            /**
             * Format: date-time
             * @description Until when.
             * @example 2026-01-15T09:30:00.000Z
             */
            expires_at: string;
        };
        PresignDto: {
            /**
             * @description What the URL allows.
             * @default GET
             * @example GET
             * @enum {string}
             */
            method?: "GET" | "PUT";
            /**
             * @description For how long.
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
             * @description Where the object will be.
             * @example film.mp4
             */
            key: string;
        };
        BeginUploadDto: {
            /**
             * @description Of the object.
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
             * @description As given.
             * @example 1
             */
            part_number: number;
            /**
             * @description Its length.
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
             * @description What it is about.
             * @example ScalingActive
             */
            type: string;
            /**
             * @description Whether it holds.
             * @example True
             * @enum {string}
             */
            status: "True" | "False" | "Unknown";
            /**
             * @description For programs.
             * @example ValidMetricFound
             */
            reason: string;
            /**
             * @description For people.
             * @example It follows cpu.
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
             * @description Members that are running, and not on their way out.
             * @example 2
             */
            current_count: number;
            /**
             * @description Those that are ready, and in the balancer if it has one.
             * @example 2
             */
            ready_count: number;
            /**
             * @description What holds it up; otherwise empty.
             * @example
             */
            status_reason: string;
            /** @description Only those that hold, of QuotaExceeded, CapacityExceeded, LaunchFailing, RolloutHalted, BalancerUnavailable, MembersProtected, MembersRestarting. */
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
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
            /**
             * @description `ACTIVE` was seen to have just the members that are wanted.
             * @example ACTIVE
             * @enum {string}
             */
            status: "ACTIVE" | "UPDATING" | "DELETING" | "DELETED";
            /**
             * @description As set.
             * @example 0
             */
            min_instances: number;
            /**
             * @description As set.
             * @example 4
             */
            max_instances: number;
            /**
             * @description As a user or an autoscaler last set it.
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
             * @description Counts its templates.
             * @example 1
             */
            template_version: number;
            /**
             * @description Members from an earlier template.
             * @example 0
             */
            outdated_count: number;
            /**
             * @description From a launch until its member is ready, as measured.
             * @example 0.8
             */
            startup_seconds?: number;
            /**
             * @description As set.
             * @example 25
             */
            max_surge_percent: number;
            /**
             * @description As set.
             * @example 3
             */
            min_ready_seconds: number;
            /**
             * @description As set.
             * @example 300
             */
            start_timeout_seconds: number;
            /**
             * @description As set.
             * @example 30
             */
            unready_timeout_seconds: number;
            /**
             * @description As set.
             * @example 30
             */
            stop_grace_seconds: number;
            /**
             * @description As set.
             * @example 30
             */
            hold_seconds: number;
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
             * @description It answers in Prometheus' text format.
             * @default /metrics
             * @example /metrics
             */
            path?: string;
        };
        CreateScalingGroupDto: {
            /**
             * @description Pulled unless the host has it.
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
            /** @description Which hosts will do. By default any. */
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
            /**
             * @description Replaces the image's command. No shell reads it.
             * @example [
             *       "sleep",
             *       "600"
             *     ]
             */
            cmd?: string[];
            /**
             * @description Turn it off for an image that must be process 1, as with s6.
             * @default true
             * @example true
             */
            init?: boolean;
            /**
             * @description What follows when its command exits.
             * @default always
             * @example always
             * @enum {string}
             */
            restart_policy?: "always" | "on_failure" | "never";
            /** @description Decides `ready`. */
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
             * @description Volumes to mount. They outlive it.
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
             * @description Where the balancer sends. By default from `ports` or `readiness_check`, or 80.
             * @example 80
             */
            target_port?: number;
            /** @description Where Pods metrics are scraped. */
            metrics_endpoint?: components["schemas"]["MetricsEndpointDto"];
            /**
             * @description How many more members a rollout may have, rounded up.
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
             * @description A member that is not ready by then is a failed launch.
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
             * @description Between a drained member's stop signal and its end.
             * @default 30
             * @example 30
             */
            stop_grace_seconds?: number;
            /**
             * @description How long its balancer holds a client while no member is up. 0 wakes nothing.
             * @default 30
             * @example 30
             */
            hold_seconds?: number;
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
             * @description Members are its targets while they are ready.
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
             * @description Nor above this, which must be within the tenant's quota.
             * @example 4
             */
            max_instances: number;
            /**
             * @description How many members it is to have.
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
             * @description Nor above this, which must be within the tenant's quota.
             * @example 4
             */
            max_instances?: number;
            /**
             * @description How many members it is to have.
             * @example 2
             */
            desired_count?: number;
            /**
             * @description How many more members a rollout may have, rounded up.
             * @example 25
             */
            max_surge_percent?: number;
            /**
             * @description How long a member must stay ready before its launch has succeeded.
             * @example 3
             */
            min_ready_seconds?: number;
            /**
             * @description A member that is not ready by then is a failed launch.
             * @example 300
             */
            start_timeout_seconds?: number;
            /**
             * @description A member that was ready is replaced after being unready for this long.
             * @example 30
             */
            unready_timeout_seconds?: number;
            /**
             * @description Between a drained member's stop signal and its end.
             * @example 30
             */
            stop_grace_seconds?: number;
            /**
             * @description How long its balancer holds a client while no member is up. 0 wakes nothing.
             * @example 30
             */
            hold_seconds?: number;
            /**
             * @description Pulled unless the host has it.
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
            /** @description Which hosts will do. By default any. */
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
            /**
             * @description Replaces the image's command. No shell reads it.
             * @example [
             *       "sleep",
             *       "600"
             *     ]
             */
            cmd?: string[];
            /**
             * @description Turn it off for an image that must be process 1, as with s6.
             * @example true
             */
            init?: boolean;
            /**
             * @description What follows when its command exits.
             * @example always
             * @enum {string}
             */
            restart_policy?: "always" | "on_failure" | "never";
            /** @description Decides `ready`. */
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
            /** @description Volumes to mount. They outlive it. */
            volumes?: components["schemas"]["MountDto"][];
            /**
             * @description Groups of its VPC, whose rules are in force before it starts.
             * @example []
             */
            security_group_ids?: string[];
            /** @description What utilization is measured against, in place of the limits. */
            requests?: components["schemas"]["RequestsDto"];
            /**
             * @description Where the balancer sends. By default from `ports` or `readiness_check`, or 80.
             * @example 80
             */
            target_port?: number;
            /** @description Where Pods metrics are scraped. */
            metrics_endpoint?: components["schemas"]["MetricsEndpointDto"];
        };
        TemplateDto: {
            /**
             * @description Pulled unless the host has it.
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
            /** @description Which hosts will do. By default any. */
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
            /**
             * @description Replaces the image's command. No shell reads it.
             * @example [
             *       "sleep",
             *       "600"
             *     ]
             */
            cmd?: string[];
            /**
             * @description Turn it off for an image that must be process 1, as with s6.
             * @default true
             * @example true
             */
            init?: boolean;
            /**
             * @description What follows when its command exits.
             * @default always
             * @example always
             * @enum {string}
             */
            restart_policy?: "always" | "on_failure" | "never";
            /** @description Decides `ready`. */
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
             * @description Volumes to mount. They outlive it.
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
             * @description Where the balancer sends. By default from `ports` or `readiness_check`, or 80.
             * @example 80
             */
            target_port?: number;
            /** @description Where Pods metrics are scraped. */
            metrics_endpoint?: components["schemas"]["MetricsEndpointDto"];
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
             * @description In the terms of its target. Null without a sample.
             * @example 90
             */
            value: number | null;
            /**
             * @description Over all replicas, in its own unit.
             * @example 1.8
             */
            total: number | null;
            /**
             * @description What it alone asks for. Null if it failed.
             * @example 3
             */
            replicas: number | null;
            /**
             * @description The same in words.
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
             * @description What changed it.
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
             * @description The most that a metric asked for, before any limit.
             * @example 3
             */
            recommended_replicas: number | null;
            /**
             * @description The last rule that set it apart from that.
             * @example ScaleUpLimit
             */
            limited_by: string | null;
            /** @description Its inputs. */
            metrics: components["schemas"]["MetricResultDto"][];
            /**
             * @description The steps, in plain words.
             * @example [
             *       "cpu is at 90% of the requests against a target of 60%, so it asks for 3 replicas (1.5 × 2 replicas).",
             *       "It goes from 2 to 3 replicas."
             *     ]
             */
            explanation: string[];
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
             * @description As last observed.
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
             * @description It is kept through scale-in and rollouts.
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
             * @description Keeps it through scale-in and rollouts. It is still replaced if it fails.
             * @example false
             */
            protected: boolean;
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
             * @description Members that are running, and not on their way out.
             * @example 2
             */
            current_count: number;
            /**
             * @description Those that are ready, and in the balancer if it has one.
             * @example 2
             */
            ready_count: number;
            /**
             * @description What holds it up; otherwise empty.
             * @example
             */
            status_reason: string;
            /** @description Only those that hold, of QuotaExceeded, CapacityExceeded, LaunchFailing, RolloutHalted, BalancerUnavailable, MembersProtected, MembersRestarting. */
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
            /** @description Its health, in the same words for every kind. */
            observed: components["schemas"]["ObservedDto"];
            /**
             * @description `DEGRADED` has a condition, or a member that is no longer ready.
             * @example READY
             * @enum {string}
             */
            status: "SCALING" | "READY" | "DEGRADED" | "DELETING";
            /**
             * @description How many are wanted.
             * @example 2
             */
            replicas: number;
        };
        CreateDeploymentDto: {
            /**
             * @description Pulled unless the host has it.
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
            /** @description Which hosts will do. By default any. */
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
            /**
             * @description Replaces the image's command. No shell reads it.
             * @example [
             *       "sleep",
             *       "600"
             *     ]
             */
            cmd?: string[];
            /**
             * @description Turn it off for an image that must be process 1, as with s6.
             * @default true
             * @example true
             */
            init?: boolean;
            /**
             * @description What follows when its command exits.
             * @default always
             * @example always
             * @enum {string}
             */
            restart_policy?: "always" | "on_failure" | "never";
            /** @description Decides `ready`. */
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
             * @description Volumes to mount. They outlive it.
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
             * @description Where the balancer sends. By default from `ports` or `readiness_check`, or 80.
             * @example 80
             */
            target_port?: number;
            /** @description Where Pods metrics are scraped. */
            metrics_endpoint?: components["schemas"]["MetricsEndpointDto"];
            /**
             * @description How many more members a rollout may have, rounded up.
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
             * @description A member that is not ready by then is a failed launch.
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
             * @description Between a drained member's stop signal and its end.
             * @default 30
             * @example 30
             */
            stop_grace_seconds?: number;
            /**
             * @description How long its balancer holds a client while no member is up. 0 wakes nothing.
             * @default 30
             * @example 30
             */
            hold_seconds?: number;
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
             * @description Members are its targets while they are ready.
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
             * @description Names the one field that it has besides.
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
             * @description When that last changed.
             * @example 2026-01-15T09:30:00.000Z
             */
            lastScaleTime?: string;
            /** @description Those that have a sample. */
            currentMetrics: components["schemas"]["CurrentMetricDto"][];
            /** @description As in Kubernetes, and `Forecasting` if it is predictive. */
            conditions: components["schemas"]["ConditionDto"][];
            /**
             * Format: date-time
             * @description When the rest of this was found.
             * @example 2026-01-15T09:30:00.000Z
             */
            lastEvaluationTime?: string;
            /** @description Each metric's own result. */
            metrics: components["schemas"]["MetricResultDto"][];
            /**
             * @description The steps, in plain words.
             * @example [
             *       "It stays at 2 replicas."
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
             * @description As in Kubernetes. It scales the group, whatever its target.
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
            /** @description As last evaluated. */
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
             * @description As in Kubernetes. It scales the group, whatever its target.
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
        LoadPointDto: {
            /**
             * Format: date-time
             * @description From when it holds.
             * @example 2026-01-15T09:30:00.000Z
             */
            time: string;
            /**
             * @description Over all members, by metric: cores, bytes or counts.
             * @example {
             *       "cpu": 1.8
             *     }
             */
            totals: {
                [key: string]: unknown;
            };
            /**
             * @description How many replicas that needed, by the targets of its time.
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
             * @description Or what the total is meant to be.
             * @example 100
             */
            total?: number;
        };
        LoadDto: {
            /** @description Oldest first, and at most 500. One without totals begins a gap. */
            points: components["schemas"]["LoadPointDto"][];
            /** @description Those of the group's manifest, as it is now. */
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
             * @description Which of the other fields it has.
             * @example target_tracking
             * @enum {string}
             */
            type: "target_tracking" | "step" | "schedule";
            /**
             * @description As made.
             * @example cpu
             * @enum {string}
             */
            metric_type?: "cpu" | "memory" | "requests_per_second" | "queue_messages" | "pods" | "external";
            /**
             * @description As made.
             * @example open_orders
             */
            metric_name?: string;
            /**
             * @description As made.
             * @example {
             *       "shop": "eu"
             *     }
             */
            metric_labels?: {
                [key: string]: string;
            };
            /**
             * @description As made.
             * @example jobs
             */
            queue?: string;
            /**
             * @description As made.
             * @example 300
             */
            cooldown_sec?: number;
            /**
             * @description As made.
             * @example 60
             */
            target_value?: number;
            /**
             * @description As made.
             * @example 2
             */
            scale_out_step?: number;
            /**
             * @description As made.
             * @example 1
             */
            scale_in_step?: number;
            /**
             * @description As made.
             * @example >
             */
            operator?: string;
            /**
             * @description As made.
             * @example 80
             */
            threshold?: number;
            /**
             * @description As made.
             * @example 2
             */
            adjustment?: number;
            /**
             * @description As made.
             * @example 0 8 * * mon-fri
             */
            schedule?: string;
            /**
             * @description As made.
             * @example UTC
             */
            timezone?: string;
            /**
             * @description As made.
             * @example 3600
             */
            duration_seconds?: number;
            /**
             * @description As made.
             * @example 3
             */
            min_instances?: number;
            /** @description Its metric, or why there is none, if a worker has read it lately. */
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
             * @description By default it follows from the other fields.
             * @example target_tracking
             * @enum {string}
             */
            type?: "target_tracking" | "step" | "schedule";
            /**
             * @description What it watches. A schedule watches nothing.
             * @example cpu
             * @enum {string}
             */
            metric_type?: "cpu" | "memory" | "requests_per_second" | "queue_messages" | "pods" | "external";
            /**
             * @description For `pods` and `external`.
             * @example open_orders
             */
            metric_name?: string;
            /**
             * @description Selects its series.
             * @example {
             *       "shop": "eu"
             *     }
             */
            metric_labels?: {
                [key: string]: string;
            };
            /**
             * @description For `queue_messages`.
             * @example jobs
             */
            queue?: string;
            /**
             * @description The wait after each change that it makes. By default 300.
             * @example 300
             */
            cooldown_sec?: number;
            /**
             * @description For `target_tracking`: for each member. `cpu` and `memory` are in percent.
             * @example 60
             */
            target_value?: number;
            /**
             * @description For `target_tracking`: the most that it adds at once.
             * @example 2
             */
            scale_out_step?: number;
            /**
             * @description For `target_tracking`: the most that it removes at once.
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
             * @description For `step`.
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
             * @description For `schedule`: how long it lasts from each tick.
             * @example 3600
             */
            duration_seconds?: number;
            /**
             * @description For `schedule`: the minimum while it lasts.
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
             * @description Its name in manifests.
             * @example open_orders
             */
            metric: string;
            /**
             * @description Its present value.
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
            /** @description Makes it an Object metric. */
            object?: components["schemas"]["DescribedObjectDto"];
            /**
             * @description After this it is stale. By default 60.
             * @example 60
             */
            ttl_seconds?: number;
        };
        PushDto: {
            /**
             * @description Its name in manifests.
             * @example open_orders
             */
            metric?: string;
            /**
             * @description Its present value.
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
            /** @description Makes it an Object metric. */
            object?: components["schemas"]["DescribedObjectDto"];
            /**
             * @description After this it is stale. By default 60.
             * @example 60
             */
            ttl_seconds?: number;
            /** @description Several samples, in place of one. */
            metrics?: components["schemas"]["SampleDto"][];
        };
        EvaluationDto: {
            /**
             * @description The most that a metric asks for, before any limit.
             * @example 3
             */
            recommended_replicas: number | null;
            /**
             * @description What is decided.
             * @example 3
             */
            desired_replicas: number;
            /**
             * @description The last rule that set the two apart.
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
             *       "It goes from 2 to 3 replicas."
             *     ]
             */
            explanation: string[];
        };
        ReplicaStateDto: {
            /**
             * @description For messages.
             * @default
             * @example web-0
             */
            name?: string;
            /**
             * @description In any letter case.
             * @default running
             * @example running
             * @enum {string}
             */
            phase?: "running" | "pending" | "failed";
            /**
             * @description It is on its way out.
             * @default false
             * @example false
             */
            deleting?: boolean;
            /**
             * @description It passes its readiness check.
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
             * @description By default, when it started.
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
             * @description By resource.
             * @default {}
             * @example {
             *       "cpu": "1"
             *     }
             */
            requests?: {
                [key: string]: unknown;
            };
            /**
             * @description By resource. What is left out has no sample.
             * @default {}
             * @example {
             *       "cpu": "900m"
             *     }
             */
            usage?: {
                [key: string]: unknown;
            };
            /**
             * @description By Pods metric.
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
             * @description When.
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
             * @description When.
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
             * @description For the windows.
             * @default []
             */
            recommendations?: components["schemas"]["RecommendationDto"][];
            /**
             * @description For the rate policies.
             * @default []
             */
            scale_events?: components["schemas"]["ScaleEventDto"][];
        };
        ControllerSettingsDto: {
            /**
             * @description Unless the manifest has its own.
             * @default 0.1
             * @example 0.1
             */
            tolerance?: number;
            /**
             * @description Unless the manifest has its own.
             * @default 300
             * @example 300
             */
            downscale_stabilization_seconds?: number;
            /**
             * @description How long CPU may be that of starting.
             * @default 300
             * @example 300
             */
            cpu_initialization_seconds?: number;
            /**
             * @description How long a first readiness may take.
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
            /** @description By default, empty. */
            history?: components["schemas"]["ScalingHistoryDto"];
            /** @description By default, Kubernetes' own. */
            settings?: components["schemas"]["ControllerSettingsDto"];
        };
        MomentDto: {
            /**
             * Format: date-time
             * @description From when it holds. A series in seconds begins in 1970.
             * @example 2026-01-15T09:30:00.000Z
             */
            time: string;
            /**
             * @description The same, from the start of the series.
             * @example 600
             */
            seconds: number;
            /**
             * @description Replicas that are starting or ready.
             * @example 4
             */
            replicas: number;
            /**
             * @description Those that are ready.
             * @example 1
             */
            ready: number;
            /**
             * @description How many the load then needed. Null without a sample.
             * @example 3.5
             */
            demand: number | null;
        };
        SimulationDto: {
            /**
             * @description Paid for, starting replicas included.
             * @example 2.25
             */
            replica_hours: number;
            /**
             * @description With load more than the tolerance above what the ready replicas are meant for.
             * @example 30
             */
            under_provisioned_seconds: number;
            /**
             * @description Of the desired count.
             * @example 2
             */
            changes: number;
            /**
             * @description From the first point to the last.
             * @example 3600
             */
            duration_seconds: number;
            /**
             * @description As used.
             * @example 15
             */
            step_seconds: number;
            /**
             * @description As used.
             * @example 30
             */
            startup_seconds: number;
            /** @description The first step, and each at which a count changed. */
            timeline: components["schemas"]["MomentDto"][];
        };
        SimulateDto: {
            /**
             * @description The candidate. By default, the group's own.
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
             * @description Its recorded load is replayed, unless there is a `series`.
             * @example
             */
            group_id?: string;
            /**
             * @description How far back that goes.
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
             * @description Until a new replica is ready. By default the group's, or 30.
             * @example 30
             */
            startup_seconds?: number;
            /**
             * @description Between decisions. By default 15, or more for a long series.
             * @example 15
             */
            step_seconds?: number;
            /**
             * @description By default, what the first point needs.
             * @example 1
             */
            initial_replicas?: number;
            /** @description For utilization. By default the group's, or 1 core and 1Gi. */
            requests?: components["schemas"]["RequestsDto"];
            /** @description By default, Kubernetes' own. */
            settings?: components["schemas"]["ControllerSettingsDto"];
        };
        TaintDto: {
            /**
             * @description What work must tolerate.
             * @example dedicated
             */
            key: string;
            /**
             * @description Its value.
             * @example batch
             */
            value?: string;
            /**
             * @description What it does to other work.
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
             * @description The autoscaler leaves it no smaller.
             * @example 1
             */
            min_size: number;
            /**
             * @description The autoscaler makes it no larger.
             * @example 10
             */
            max_size: number;
            /**
             * @description How many nodes it is to have.
             * @example 2
             */
            desired_size: number;
            /**
             * @description Its nodes that have joined, and have not left.
             * @example 2
             */
            current_size: number;
            /**
             * @description Of its nodes.
             * @example {
             *       "tier": "batch"
             *     }
             */
            labels: {
                [key: string]: string;
            };
            /** @description Of its nodes. */
            taints: components["schemas"]["TaintDto"][];
            /**
             * @description For the `priority` expander.
             * @example 0
             */
            priority: number;
            /**
             * @description It goes once its nodes have been drained.
             * @example false
             */
            deleting: boolean;
            /**
             * @description Why the autoscaler adds nothing to it for now.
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
             * @description Where its nodes live.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            vpc_id: string;
            /**
             * @description What runs it.
             * @example kubernetes
             * @enum {string}
             */
            engine: "kubernetes" | "swarm";
            /**
             * @description It changes when an upgrade has ended.
             * @example 1.34
             */
            version: string;
            /**
             * @description What the autoscaler does leaves it `running`.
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
             * @description Why its last upgrade or restore was given up.
             * @example The backup is damaged.
             */
            last_error?: string;
            /**
             * @description In the VPC.
             * @example [
             *       "10.208.0.4"
             *     ]
             */
            control_plane_ips: string[];
            /**
             * @description The desired sizes of all its groups.
             * @example 2
             */
            worker_count: number;
            /** @description The first is `default-pool`. */
            node_groups: components["schemas"]["NodeGroupDto"][];
            /**
             * @description Of pods, or of Swarm's overlay networks.
             * @example 10.244.0.0/16
             */
            pod_cidr: string;
            /**
             * @description Of Kubernetes' services.
             * @example 10.96.0.0/12
             */
            service_cidr: string;
            /**
             * @description The rest of the VPC reaches only its API.
             * @example false
             */
            network_isolation: boolean;
            /**
             * @description It has three control nodes.
             * @example false
             */
            ha_enabled: boolean;
            /**
             * @description Its API, in the VPC.
             * @example 10.208.0.3:6443
             */
            api_server_lb_address: string;
            /**
             * @description Its API, from outside.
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
             * @description Where its nodes live. `default` is made if need be.
             * @example default
             */
            vpc_id: string;
            /**
             * @description `swarm` needs no image registry.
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
             * @description Of the control nodes, and of `default-pool`.
             * @default standard-1
             * @example standard-1
             * @enum {string}
             */
            instance_type?: "basic-1" | "basic-2" | "standard-1" | "standard-2" | "standard-4" | "performance-1" | "performance-2";
            /**
             * @description The rest of the VPC reaches only its API.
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
             * @description `unknown` if no worker has looked lately.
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
             * @description Control nodes and workers, with any that it lacks.
             * @example 3
             */
            nodes_total: number;
            /**
             * @description Those that its API calls ready.
             * @example 3
             */
            nodes_ready: number;
            /**
             * @description What is amiss.
             * @example A node is joining.
             */
            message?: string;
            /**
             * Format: date-time
             * @description When a worker last looked.
             * @example 2026-01-15T09:30:00.000Z
             */
            observed_at?: string;
        };
        ReleaseDto: {
            /**
             * @description Whose version it is.
             * @example kubernetes
             * @enum {string}
             */
            engine: "kubernetes" | "swarm";
            /**
             * @description As a request names it.
             * @example 1.34
             */
            version: string;
            /**
             * @description What its nodes run.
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
             * @description As its cluster calls it.
             * @example c1a2b3c-default-pool-2
             */
            name: string;
            /**
             * @description What it does.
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
             * @description Its address in the VPC.
             * @example 10.208.0.5
             */
            private_ip: string;
            /**
             * @description The version that it is to run.
             * @example 1.34
             */
            version: string;
            /**
             * @description Where it is in its life.
             * @example active
             * @enum {string}
             */
            phase: "joining" | "active" | "cordoned" | "draining" | "leaving";
            /**
             * @description As its cluster last said.
             * @example true
             */
            ready: boolean;
        };
        CreateNodeGroupDto: {
            /**
             * @description The autoscaler leaves it no smaller.
             * @example 0
             */
            min_size?: number;
            /**
             * @description The autoscaler makes it no larger.
             * @example 5
             */
            max_size?: number;
            /**
             * @description How many nodes it is to have now.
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
             * @description For selectors and constraints.
             * @default {}
             * @example {
             *       "tier": "batch"
             *     }
             */
            labels?: {
                [key: string]: string;
            };
            /**
             * @description Kubernetes only.
             * @default []
             */
            taints?: components["schemas"]["TaintDto"][];
        };
        UpdateNodeGroupDto: {
            /**
             * @description The autoscaler leaves it no smaller.
             * @example 0
             */
            min_size?: number;
            /**
             * @description The autoscaler makes it no larger.
             * @example 5
             */
            max_size?: number;
            /**
             * @description How many nodes it is to have now.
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
             * @description One of them.
             * @example default/trainer-0
             */
            work: string;
            /**
             * @description How many pods or tasks this holds for.
             * @example 1
             */
            count: number;
            /**
             * @description Why no node is added.
             * @example No group can take it. default-pool is at its max_size of 10.
             */
            reason: string;
        };
        NodeVerdictDto: {
            /**
             * @description Its name.
             * @example c1a2b3c-default-pool-2
             */
            node: string;
            /**
             * @description `unneeded` while its time runs.
             * @example needed
             * @enum {string}
             */
            fate: "needed" | "unneeded" | "removed";
            /**
             * @description Why.
             * @example Its group would fall below its min_size.
             */
            reason: string;
        };
        ClusterAutoscalerDto: {
            /**
             * @description Whether it acts.
             * @example true
             */
            enabled: boolean;
            /**
             * @description How it chooses between groups.
             * @example least_waste
             * @enum {string}
             */
            expander: "least_waste" | "priority" | "price";
            /**
             * @description The share of a node under which it may go.
             * @example 0.5
             */
            scale_down_threshold: number;
            /**
             * @description How long a node must have been unneeded.
             * @example 600
             */
            scale_down_after_seconds: number;
            /** @description Pending work for which it adds nothing. */
            unplaceable: components["schemas"]["MisfitDto"][];
            /** @description Its verdict on each worker. Empty while it removes none at all. */
            nodes: components["schemas"]["NodeVerdictDto"][];
        };
        SetClusterAutoscalerDto: {
            /**
             * @description On at first.
             * @example false
             */
            enabled?: boolean;
            /**
             * @description How it chooses between groups.
             * @example least_waste
             * @enum {string}
             */
            expander?: "least_waste" | "priority" | "price";
            /**
             * @description A node may go while its work requests less than this share of it.
             * @example 0.5
             */
            scale_down_threshold?: number;
            /**
             * @description How long a node must have been unneeded.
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
             * @description `keep` takes a removal back.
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
             * @description Higher, by at most one minor version.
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
             * @description Names it for a restore.
             * @example clusters/3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10/backups/3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            backup_path: string;
            /**
             * @description What asked for it.
             * @example manual
             * @enum {string}
             */
            source: "manual" | "schedule" | "upgrade";
            /**
             * @description Only one that is `available` can be restored.
             * @example available
             * @enum {string}
             */
            status: "pending" | "available" | "failed";
            /**
             * @description Why it has failed.
             * @example
             */
            status_reason: string;
            /**
             * @description The cluster's, at the time.
             * @example 1.34
             */
            version?: string;
            /**
             * @description As stored.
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
             * @description How long backups are kept. The newest always is.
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
             * @description Its new image, in which `$CLOUDYARD_COMMIT`, `$CLOUDYARD_SHORT_COMMIT` and `$CLOUDYARD_RUN_NUMBER` are filled in.
             * @example registry.example.com/team/shop:$CLOUDYARD_COMMIT
             */
            image: string;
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
             * @description It needs `/bin/sh`.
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
            /** @description In place of `image` and `commands`. */
            rollout?: components["schemas"]["PipelineRolloutDto"];
            /**
             * @description Variables over the pipeline's.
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
             * @description From its start. By default only the run's applies.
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
            /** @description They run side by side. */
            steps: components["schemas"]["PipelineStepConfigDto"][];
        };
        PipelineConfigDto: {
            /** @description They run in order, until one fails. */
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
             * @description For a whole run, from its start. By default 3600.
             * @example 600
             */
            timeout_seconds?: number;
            /**
             * @description How many commits to fetch: by default 1, and 0 for all, with tags.
             * @example 1
             */
            fetch_depth?: number;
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
             * @description What it checks out.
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
             * @description Sent with the token.
             * @example deploy
             */
            git_username?: string;
            /**
             * @description Whether it has a webhook secret.
             * @example true
             */
            webhook_enabled: boolean;
            /**
             * Format: uuid
             * @description Where it runs.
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
             * @description Fetched from inside the VPC.
             * @example https://git.example.com/team/shop.git
             */
            repository_url: string;
            /**
             * @description What pushes are taken for, and what a run without a commit checks out.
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
             * @description Sent with the token. By default `x-access-token`.
             * @example
             */
            git_username?: string;
            /**
             * @description Without one, webhooks are refused. Stored encrypted, and never shown.
             * @example
             */
            webhook_secret?: string;
            /**
             * @description Where it runs. By default the VPC named `default`, made if need be.
             * @example
             */
            vpc_id?: string;
            /** @description What a run does. It cannot run without one. */
            config?: components["schemas"]["PipelineConfigDto"];
        };
        UpdatePipelineDto: {
            /**
             * @description Unique in the tenant.
             * @example shop
             */
            name?: string;
            /**
             * @description Fetched from inside the VPC.
             * @example https://git.example.com/team/shop.git
             */
            repository_url?: string;
            /**
             * @description What pushes are taken for, and what a run without a commit checks out.
             * @example main
             */
            branch?: string;
            /**
             * @description The secret that holds a token for a private repository. Needs `secret:read`.
             * @example
             */
            git_token_secret_id?: string;
            /**
             * @description Sent with the token. By default `x-access-token`.
             * @example
             */
            git_username?: string;
            /**
             * @description Without one, webhooks are refused. Stored encrypted, and never shown.
             * @example
             */
            webhook_secret?: string;
            /**
             * @description Where it runs. By default the VPC named `default`, made if need be.
             * @example
             */
            vpc_id?: string;
            /** @description What a run does. It cannot run without one. */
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
             * @description Counts its pipeline's runs.
             * @example 1
             */
            number?: number;
            /**
             * @description The branch that its pipeline followed.
             * @example main
             */
            branch?: string;
            /**
             * @description As it was asked for, and whole once it is checked out.
             * @example da1560886d4f094c3e6c9ef40349f7d38b5d27d7
             */
            commit_hash?: string;
            /**
             * @description What asked for it.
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
             * @description `ignored` comes alone, and `meta.warnings` says why.
             * @example QUEUED
             * @enum {string}
             */
            status: "QUEUED" | "RUNNING" | "SUCCEEDED" | "FAILED" | "CANCELED" | "ignored";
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
             * @description Counts its pipeline's runs.
             * @example 1
             */
            number: number;
            /**
             * @description The branch that its pipeline followed.
             * @example main
             */
            branch: string;
            /**
             * @description As it was asked for, and whole once it is checked out.
             * @example da1560886d4f094c3e6c9ef40349f7d38b5d27d7
             */
            commit_hash: string;
            /**
             * @description What asked for it.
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
             * @description It ends only once its containers are gone.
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
             * @description Whole, or its start. By default the head of the branch at the checkout.
             * @example
             */
            commit_hash?: string;
            /**
             * @description A label for what asked for it.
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
             * @description What it runs in, or what it rolls out.
             * @example cloudyard/toolbox
             */
            image: string;
            /**
             * @description What it runs.
             * @example [
             *       "ls"
             *     ]
             */
            commands: string[];
            /**
             * Format: uuid
             * @description The scaling group that it rolls.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            group_id?: string;
            /**
             * @description `SKIPPED` if the run ended before it began.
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
             * @description Any number of lines. Joined in order, a step's are its output.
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
             * @description Whether what is in it can be on any host.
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
             * @description Its members are of this VPC.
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
             * @description Orders the list. Rules only allow, so it changes no verdict.
             * @default 0
             * @example 100
             */
            priority?: number;
        };
        HealthCheckDto: {
            /**
             * @description Makes it a GET that must answer 2xx or 3xx. Otherwise it is a connection.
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
             * @description Over one second. For `tcp`, new connections.
             * @example 120
             */
            requests_per_second: number;
            /**
             * @description Of clients, idle ones included.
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
             * @description As made.
             * @example http
             * @enum {string}
             */
            protocol: "http" | "tcp";
            /**
             * @description As made.
             * @example round-robin
             * @enum {string}
             */
            algorithm: "round-robin" | "least-conn";
            /** @description As made. */
            health_check: components["schemas"]["HealthCheckDto"];
            /**
             * @description As made.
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
             * @description Both heed weights.
             * @default round-robin
             * @example round-robin
             * @enum {string}
             */
            algorithm?: "round-robin" | "least-conn";
            /**
             * @description Two results in a row decide.
             * @default {
             *       "interval_seconds": 0.5
             *     }
             */
            health_check?: components["schemas"]["HealthCheckDto"];
            /**
             * @description How long a removed target may finish what it has.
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
             * @description `unknown` before a verdict, and without a reading of the last 10 s.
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
             * @description It has been removed, and may be finishing what it has.
             * @example false
             */
            is_draining: boolean;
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
             * @description The instance that it was given to.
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
             * @description What wraps its data key: `master`, or the name of a Transit key.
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
             * @description That of its latest version.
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
             * @description As it was sent.
             * @example correct horse
             */
            value: string;
        };
        FunctionVariableDto: {
            /**
             * @description Its name.
             * @example GREETING
             */
            key: string;
            /**
             * @description Its value, unless that is a secret.
             * @example hello
             */
            value?: string;
            /**
             * @description The secret that is its value.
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
            /** @description Its variables. */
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
             * @description What last kept a container of it from starting, until one has.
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
             * @description Its name.
             * @example GREETING
             */
            key: string;
            /**
             * @description Its value, kept exactly as sent.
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
             * @description All of its variables.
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
            /** @description All of its variables. */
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
             * @description A `REJECTED` one never began.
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
             * @description How often it has been begun.
             * @example 1
             */
            attempts: number;
            /**
             * @description Whether it was the first in its container.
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
             * @description How many messages it holds at once, waiting or running.
             * @example 5
             */
            max_in_flight: number;
            /**
             * @description What keeps it from taking messages.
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
             * @description How many messages it holds at once, waiting or running.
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
             * @description Its full name.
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
             * @description A webhook gets it as `webhook-id`.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            message_id: string;
            /**
             * @description How many subscriptions it is for, by their filters.
             * @example 2
             */
            matched: number;
            /**
             * @description How many of those could not take it. Their delivery logs say why.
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
             * @description Its group in a FIFO queue. By default, the topic's id.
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
             * @description What `endpoint` is.
             * @example webhook
             * @enum {string}
             */
            protocol: "queue" | "webhook" | "function";
            /**
             * @description An id, or a URL. A password is shown as `***`.
             * @example https://shop.example.com/hook
             */
            endpoint: string;
            /**
             * @description Which messages it gets. If empty, all.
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
             * @description The queue that takes what cannot be delivered.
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
             * @description What a webhook's requests are signed with. It is shown only now.
             * @example whsec_…
             */
            signing_secret?: string;
        };
        SubscribeDto: {
            /**
             * @description What `endpoint` is.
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
             * @description For each attribute, conditions of which one must hold, as in SNS.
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
             * @description The queue that takes what cannot be delivered.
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
             * @description What `endpoint` is.
             * @example webhook
             * @enum {string}
             */
            protocol: "queue" | "webhook" | "function";
            /**
             * @description An id, or a URL. A password is shown as `***`.
             * @example https://shop.example.com/hook
             */
            endpoint: string;
            /**
             * @description Which messages it gets. If empty, all.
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
             * @description The queue that takes what cannot be delivered.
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
             * @description The start of the webhook's answer, or why there is none.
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
             * @description As the publish answered.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            message_id: string;
            /**
             * @description Where the message is.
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
             * @description Requests to the webhook since the publish, or the last redrive.
             * @example 1
             */
            attempts: number;
            /** @description The last ten requests, oldest first. */
            attempt_log: components["schemas"]["AttemptDto"][];
            /**
             * Format: date-time
             * @description While it is `PENDING`.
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
             * @description As the publish answered.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            message_id: string;
            /**
             * @description Where the message is.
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
             * @description Requests to the webhook since the publish, or the last redrive.
             * @example 1
             */
            attempts: number;
            /** @description The last ten requests, oldest first. */
            attempt_log: components["schemas"]["AttemptDto"][];
            /**
             * Format: date-time
             * @description While it is `PENDING`.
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
             * @description While it is `PENDING` or `FAILED`, for who may publish.
             * @example {"order": 17}
             */
            message?: string;
            /**
             * @description Those of `message`.
             * @example {
             *       "region": "eu"
             *     }
             */
            attributes?: {
                [key: string]: unknown;
            };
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
             * @description What it calls, or empty. A password is shown as `***`.
             * @example https://shop.example.com/reports
             */
            target_url: string;
            /**
             * Format: uuid
             * @description The function that it invokes instead.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            target_function_id?: string;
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
             * @description Its next tick. Null while it is paused.
             * @example 2026-01-15T09:30:00.000Z
             */
            next_run_at: string | null;
            /**
             * Format: date-time
             * @description While a request is under way: when its time is up.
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
             * @description What to call.
             * @example https://shop.example.com/reports
             */
            target_url?: string;
            /**
             * @description In place of `target_url`: a function to invoke. Needs `function:invoke`.
             * @example
             */
            target_function_id?: string;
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
             * @description What to call.
             * @example https://shop.example.com/reports
             */
            target_url?: string;
            /**
             * @description In place of `target_url`: a function to invoke. Needs `function:invoke`.
             * @example
             */
            target_function_id?: string;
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
             * @description Removes the payload, which an empty `target_payload` leaves as it is.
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
             * @description `SUCCESS` is an answer of 2xx.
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
             * @description How long the request took. 0 if it was skipped or cut off.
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
             * Format: date-time
             * @description The tick that it is for.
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
             * @description Where a login makes its key. Shown only to the user.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            default_tenant_id?: string;
            /**
             * @description What the user logs in with.
             * @example you@example.com
             */
            email: string;
            /**
             * @description What to call the user.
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
             * @description What the user logs in with.
             * @example you@example.com
             */
            email: string;
            /**
             * @description 8 to 72 characters, with 50 bits of entropy or more.
             * @example plum-Gravel-otter-9
             */
            password: string;
            /**
             * @description What to call the user.
             * @example Your Name
             */
            name: string;
            /**
             * @description From an invitation to this address. Needed unless sign-up is open.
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
             * @description Its id, by which to revoke it when signing out.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            api_key_id: string;
        };
        LoginDto: {
            /**
             * Format: email
             * @description As registered.
             * @example you@example.com
             */
            email: string;
            /**
             * @description The password.
             * @example plum-Gravel-otter-9
             */
            password: string;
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
             * @description From the mail, or from an operator.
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
             * Format: date-time
             * @description Exact to the minute. Null if never used.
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
             * @description Without this, it does not expire.
             * @example 90
             */
            expires_in_days?: number;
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
             * @description Exact to the minute. Null if never used.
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
             * @description Without this, it does not expire.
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
             * @description What it is called.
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
             * @description The user who made it.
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
             * @description What to call it.
             * @example Payments team
             */
            name: string;
            /**
             * @description Unique in this installation. It can stand in a URL for the id.
             * @example payments
             */
            slug: string;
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
             * @description vCPUs held.
             * @example 2.5
             */
            used_vcpus: number;
            /**
             * @description The limit on memory.
             * @example 40960
             */
            max_memory_mb: number;
            /**
             * @description Memory held.
             * @example 2048
             */
            used_memory_mb: number;
            /**
             * @description The limit on storage.
             * @example 500
             */
            max_storage_gb: number;
            /**
             * @description Storage held, rounded up.
             * @example 0
             */
            used_storage_gb: number;
            /**
             * @description Whether it may make clusters.
             * @example false
             */
            clusters_allowed: boolean;
        };
        AddMemberDto: {
            /**
             * Format: email
             * @description Who.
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
             * @description To pass on. It is shown only when it is made.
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
             * @description From the invitation.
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
             * @description A label. It sets no limit.
             * @example free
             * @enum {string}
             */
            plan?: "free" | "pro" | "enterprise";
            /**
             * @description A suspended tenant is read-only; its workloads run on.
             * @example active
             * @enum {string}
             */
            status?: "active" | "suspended";
        };
        SetQuotaDto: {
            /**
             * @description How many instances.
             * @example 50
             */
            max_instances?: number;
            /**
             * @description How many vCPUs, in all.
             * @example 100
             */
            max_vcpus?: number;
            /**
             * @description How much memory, in all.
             * @example 204800
             */
            max_memory_mb?: number;
            /**
             * @description How much storage, in all.
             * @example 2000
             */
            max_storage_gb?: number;
            /**
             * @description Lets it make clusters, whose nodes can reach the host.
             * @example false
             */
            clusters_allowed?: boolean;
        };
        GovernUserDto: {
            /**
             * @description Whether the user may use the routes under /admin.
             * @example false
             */
            is_operator: boolean;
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
        CapacityDto: {
            /**
             * @description Reserved by what is on it.
             * @example 6
             */
            reserved_vcpus: number;
            /**
             * @description What may be reserved, if there is a limit.
             * @example 64
             */
            max_vcpus?: number;
            /**
             * @description Reserved by what is on it.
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
             * @description By which the other hosts reach it.
             * @example 10.0.0.6
             */
            address?: string;
            /**
             * @description As set.
             * @example 0.0.0.0
             */
            publish_address?: string;
            /**
             * @description As set.
             * @example cloud.example.com
             */
            public_host?: string;
            /**
             * @description Empty for none.
             * @example rack-1
             */
            zone: string;
            /**
             * @description As set.
             * @example {
             *       "disk": "ssd"
             *     }
             */
            labels: {
                [key: string]: string;
            };
            /**
             * @description As set.
             * @example 8
             */
            cpu_overcommit?: number;
            /**
             * @description As set.
             * @example 1
             */
            memory_overcommit?: number;
            /**
             * @description Whether it has a vote in the hosts' Swarm.
             * @example true
             */
            is_manager: boolean;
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
            /** @description How much of those is given away. */
            capacity: components["schemas"]["CapacityDto"];
            /**
             * @description How many resources are on it. With none, it can be removed.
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
             * @description What has this installation's label and an unknown id. It is left alone.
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
             * @description Without a passphrase.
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
            /** @description For `tcp://`. Only workers can read it again. */
            tls?: components["schemas"]["TlsDto"];
            /** @description For `ssh://`. Only workers can read it again. */
            ssh?: components["schemas"]["SshDto"];
            /**
             * @description Unique among the hosts.
             * @example node-2
             */
            name: string;
            /**
             * Format: ipv4
             * @description Its own, by which the other hosts reach it.
             * @example 10.0.0.6
             */
            address: string;
            /**
             * Format: ipv4
             * @description What new published ports bind to.
             * @example 0.0.0.0
             */
            publish_address?: string;
            /**
             * @description What clients are told to connect to.
             * @example cloud.example.com
             */
            public_host?: string;
            /**
             * @description Hosts that may fail together share a zone.
             * @example rack-1
             */
            zone?: string;
            /**
             * @description For tenants to choose hosts by. They replace those that it has.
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
             * @description The same for its memory.
             * @example 1
             */
            memory_overcommit?: number;
        };
        UpdateHostDto: {
            /**
             * @description Where workers reach its engine: `unix://`, `tcp://` or `ssh://`.
             * @example tcp://10.0.0.6:2376
             */
            url?: string;
            /** @description For `tcp://`. Only workers can read it again. */
            tls?: components["schemas"]["TlsDto"];
            /** @description For `ssh://`. Only workers can read it again. */
            ssh?: components["schemas"]["SshDto"];
            /**
             * @description Unique among the hosts.
             * @example node-2
             */
            name?: string;
            /**
             * Format: ipv4
             * @description Its own, by which the other hosts reach it.
             * @example 10.0.0.6
             */
            address?: string;
            /**
             * Format: ipv4
             * @description What new published ports bind to.
             * @example 0.0.0.0
             */
            publish_address?: string;
            /**
             * @description What clients are told to connect to.
             * @example cloud.example.com
             */
            public_host?: string;
            /**
             * @description Hosts that may fail together share a zone.
             * @example rack-1
             */
            zone?: string;
            /**
             * @description For tenants to choose hosts by. They replace those that it has.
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
             * @description The same for its memory.
             * @example 1
             */
            memory_overcommit?: number;
        };
        ResidentDto: {
            /**
             * Format: uuid
             * @description The resource's id.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            id: string;
            /**
             * @description What it is.
             * @example instance
             */
            type: string;
            /**
             * Format: uuid
             * @description Whose it is.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            tenant_id: string;
            /**
             * @description It has no room yet, here or elsewhere.
             * @example false
             */
            waiting: boolean;
            /**
             * @description What it reserves.
             * @example 1
             */
            vcpus: number;
            /**
             * @description What it reserves.
             * @example 1024
             */
            memory_mb: number;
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
             * @description Its name there.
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
             * @description The id that it bears.
             * @example 3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10
             */
            resource_id: string;
            /**
             * @description The addresses that it keeps from being given out.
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
             * @description Where it stands.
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
             * @description When it is to run.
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
            /** @description It does. */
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
            /** @description It can. */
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
            /** @description It can. */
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
                /** @description How many to return. */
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
                /** @description How many to return. */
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
                /** @description How many of the last lines. */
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
    Volumes_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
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
                /** @description How many to return. */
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
    Databases_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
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
    Caches_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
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
    Queues_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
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
                /** @description At most so many. It is brought into 1 to 10. */
                max_messages?: number;
                /** @description How long to wait for the first. By default, the queue's. */
                wait_seconds?: number;
                /** @description Seconds for which they are hidden. By default, the queue's. */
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
                /** @description How many to return. */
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
                /** @description Deletes all that it holds, too. */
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
                /** @description How many to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only keys that begin with this. */
                prefix?: string;
                /** @description Keys that have this after the prefix are listed once, up to it. */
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
                /** @description By default the latest. `null` is the one that has no id. */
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
                /** @description By default the latest. `null` is the one that has no id. */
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
                /** @description How many to return. */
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
                /** @description As in the URL that was given. */
                expires: number;
                /** @description As in the URL that was given. */
                signature: string;
                /** @description Only a reminder: the signature covers the real one. */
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
                /** @description As in the URL that was given. */
                expires: number;
                /** @description As in the URL that was given. */
                signature: string;
                /** @description Only a reminder: the signature covers the real one. */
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
                /** @description From 1, with no gap in the end. */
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
                /** @description How many to return. */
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
                        data: components["schemas"]["DecisionDto"][];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    GroupMembers_list: {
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
    Deployments_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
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
                /** @description How many to return. */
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
                /** @description `admin` needs `cluster:update`. A `viewer` changes nothing. */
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
                /** @description `admin` needs `cluster:update`. A `viewer` changes nothing. */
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
                /** @description How many to return. */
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
                /** @description How many to return. */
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
                /** @description How many to return. */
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
                /** @description How many to return. */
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
    Vpcs_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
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
                /** @description Also delete what is in it, unless that holds data. */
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
                /** @description How many to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only this VPC's. */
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
                /** @description How many to return. */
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
    ElasticIps_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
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
                /** @description How many to return. */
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
                /** @description How many to return. */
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
                /** @description How many to return. */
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
                /** @description Answers 202 at once, and runs it in its turn. */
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
                /** @description How many to return. */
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
                /** @description Only those with this status. */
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
                /** @description How many to return. */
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
                /** @description How many to return. */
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
                /** @description How many to return. */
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
    Tenants_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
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
                /** @description How many to return. */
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
                /** @description How many to return. */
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
                /** @description How many to return. */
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
    Operators_users: {
        parameters: {
            query?: {
                /** @description How many to return. */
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
                        data: components["schemas"]["UserDto"];
                        meta: components["schemas"]["MetaDto"];
                    };
                };
            };
        };
    };
    History_events: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description Only those of the resource with this id. */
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
                /** @description How many to return. */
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
                /** @description How many to return. */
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
    Hosts_residents: {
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
    Strays_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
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
    Operations_ledger: {
        parameters: {
            query?: {
                /** @description How many to return. */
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
                /** @description How many to return. */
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
