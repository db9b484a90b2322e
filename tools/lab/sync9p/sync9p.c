// SPDX-License-Identifier: GPL-2.0
/*
 * A 9p transport for the lab's guest: virtio, but the caller stays runnable
 * until the host answers.
 *
 * In virtual time an idle guest jumps straight to its next timer. If it slept
 * on the host's files, reading one could take seconds of its own time, in the
 * middle of a call or a transmission.
 */

#include <linux/module.h>
#include <linux/pci.h>
#include <linux/sched.h>
#include <net/9p/9p.h>
#include <net/9p/client.h>
#include <net/9p/transport.h>

static struct p9_trans_module *virtio;
static struct p9_trans_module sync9p;

static int sync9p_request(struct p9_client *client, struct p9_req_t *req)
{
	int ret;

	ret = virtio->request(client, req);
	if (ret)
		return ret;

	while (READ_ONCE(req->status) < REQ_STATUS_RCVD) {
		cond_resched();
		cpu_relax();
	}

	return 0;
}

/* 9p cannot resume, so its devices have to stay awake while a test suspends the rest. */
static void sync9p_keep_awake(void)
{
	struct pci_dev *pdev = NULL;

	while ((pdev = pci_get_device(PCI_VENDOR_ID_REDHAT_QUMRANET, PCI_ANY_ID, pdev)))
		dev_pm_syscore_device(&pdev->dev, true);
}

static int __init sync9p_init(void)
{
	virtio = v9fs_get_trans_by_name("virtio");
	if (!virtio)
		return -ENODEV;

	sync9p = *virtio;
	sync9p.name = "sync";
	sync9p.def = 0;
	sync9p.owner = THIS_MODULE;
	sync9p.request = sync9p_request;
	/* The zero-copy path sleeps inside the virtio transport. */
	sync9p.zc_request = NULL;
	v9fs_register_trans(&sync9p);
	sync9p_keep_awake();

	return 0;
}
module_init(sync9p_init);

MODULE_AUTHOR("The cml-radio project");
MODULE_DESCRIPTION("9p transport that keeps a guest's virtual time from racing");
MODULE_LICENSE("GPL");
