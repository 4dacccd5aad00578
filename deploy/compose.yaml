services:
  mcc:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    image: mcc:local
    restart: unless-stopped
    init: true
    stop_grace_period: 30s
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    volumes:
      # On a local disk, and owned by user 10001.
      - /var/lib/mcc:/var/lib/mcc
      - /etc/mcc/secrets:/etc/mcc/secrets:ro
    ports:
      # Add each listening link's ports, and the FTP server's passive ones.
      - "127.0.0.1:8406:8406"
    logging:
      driver: json-file
      options: {max-size: 50m, max-file: "10"}
