<feed><title>Old</title></feed>
